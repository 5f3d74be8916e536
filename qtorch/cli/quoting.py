"""Values as Hydra's grammar and OmegaConf's need them, so that any text arrives as it is."""

import json
import re

from hydra.core.override_parser.types import Quote, QuotedString


def literal(text: str) -> str:
    """Keeps OmegaConf from interpolating."""
    return re.sub(r"(\\*)\$\{", r"\1\1\\${", text)


def quoted(value: object) -> str:
    """The right side of an override."""
    if isinstance(value, str):
        return QuotedString(literal(value), Quote.single).with_quotes()
    if isinstance(value, list | tuple):
        return f"[{','.join(map(quoted, value))}]"
    if isinstance(value, dict):
        return f"{{{','.join(f'{key}:{quoted(each)}' for key, each in value.items())}}}"
    return "inf" if value == float("inf") else json.dumps(value)
