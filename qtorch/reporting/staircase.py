"""The points that make TensorBoard draw a value that changes in jumps.

TensorBoard joins points by straight lines, smooths over the last few whatever their distance, and
scales a chart to the middle 90% of all its points. One point for each jump would give slopes that
never reach the best value, on a chart that cuts that value off.
"""

Point = tuple[int, float]

# After this many equal points, the default smoothing has less than 1% of a jump left to go.
SETTLING_POINTS = 10
# A stair that is narrower than this share of the curve cannot be seen, and need not settle.
VISIBLE = 0.005
# TensorBoard keeps only 1000 points, so steps that are within this ratio may share one.
NEAR = 1.02


class Staircase:
    """Collects the jumps, which is cheap, and gives their points when asked."""

    def __init__(self) -> None:
        self.value: float | None = None
        self._jumps: list[Point] = []
        self._points: list[Point] = []

    def go_on_from(self, points: list[Point]) -> None:
        self._points = list(points)

    def jump(self, step: int, value: float) -> None:
        if self._jumps and self._jumps[-1][0] == step:
            self._jumps.pop()
        self._jumps.append((step, value))
        self.value = value

    def points_until(self, now: int) -> list[Point]:
        """Those not yet given. The last may be a little before `now`."""
        given = len(self._points)
        self._add_stairs(now)
        if self.value is not None and now > self._points[-1][0] * NEAR:
            self._add(now, self.value)
        return self._points[given:]

    def last_points(self, end: int, total: int, least_width: int = 0) -> list[Point]:
        """The rest, with the last value repeated until there are about `total` points in all.

        That keeps the value within the chart. Its stair gets `least_width`, even beyond the `end`.
        """
        if self.value is None:
            return []
        given, end = len(self._points), max(end, self._jumps[-1][0] + least_width)
        self._add_stairs(end)
        start = self._points[-1][0]
        count = max(total - len(self._points), total // 4)
        for each in range(1, count + 1):
            self._add(start + (end - start) * each // count, self.value)
        return self._points[given:]

    def _add_stairs(self, now: int) -> None:
        """The last stair stays on the list, since it may yet have to settle."""
        jumps, self._jumps = self._jumps, self._jumps[-1:]
        ends = [step for step, _ in jumps[1:]] + [now + 1]
        for (step, value), end in zip(jumps, ends, strict=False):
            is_last = end > now
            if self._points:
                if not is_last and end < self._points[-1][0] * NEAR:
                    continue
                self._add(step - 1, self._points[-1][1])
            width = SETTLING_POINTS + 1 if is_last or end - step >= VISIBLE * now else 1
            for each in range(step, min(step + width, end)):
                self._add(each, value)

    def _add(self, step: int, value: float) -> None:
        """An island may hear of a better value in a generation that already has its point."""
        if not self._points or (step >= self._points[-1][0] and (step, value) != self._points[-1]):
            self._points.append((step, value))
