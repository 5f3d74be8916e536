"""A vertex's allowed colors, kept as ranges, since a few characters can name very many."""

from collections.abc import Iterable, Iterator
from itertools import chain


class ColorList:
    """`spans` are ascending and apart from one another."""

    def __init__(self, spans: Iterable[range]) -> None:
        self.spans: list[range] = []
        for span in sorted(filter(None, spans), key=lambda each: each.start):
            if self.spans and span.start <= (last := self.spans[-1]).stop:
                self.spans[-1] = range(last.start, max(last.stop, span.stop))
            else:
                self.spans.append(span)

    def __iter__(self) -> Iterator[int]:
        return chain.from_iterable(self.spans)

    def __len__(self) -> int:
        return sum(map(len, self.spans))

    def __contains__(self, color: object) -> bool:
        return isinstance(color, int) and any(color in span for span in self.spans)
