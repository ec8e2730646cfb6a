"""Strict sections of a YAML file, and one clear message for the first fault in them."""

from difflib import get_close_matches
from typing import Any, Self

from pydantic import BaseModel, ConfigDict, ValidationError, model_validator

from gridsddp.errors import InputError


class Section(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False)

    @model_validator(mode="before")
    @classmethod
    def _known_keys(cls, content: Any) -> Any:
        for key, value in content.items() if isinstance(content, dict) else ():
            if key not in cls.model_fields:
                close = get_close_matches(str(key).lower(), cls.model_fields, 1)
                hint = f"did you mean '{close[0]}'?" if close else ""
                raise ValueError(
                    f"unknown key '{key}'; {hint or 'the keys are ' + ', '.join(cls.model_fields)}"
                )
            if isinstance(value, bool) and cls.model_fields[key].annotation is not bool:
                raise ValueError(f"'{key}' cannot be {str(value).lower()}")
        return content

    @classmethod
    def parse(cls, content: Any, source: object) -> Self:
        try:
            return cls.model_validate(content)
        except ValidationError as error:
            fault = error.errors()[0]
        place = "".join(f"[{at}]" if isinstance(at, int) else f".{at}" for at in fault["loc"])
        cause = fault["msg"].removeprefix("Value error, ").replace("Input should", "should")
        if fault["type"] == "missing":
            cause = "this key is required"
        elif fault["type"] == "model_type":
            cause = "should hold keys and their values"
        elif not isinstance(fault["input"], dict | list):
            cause += f" (found {fault['input']!r})"
        raise InputError(": ".join(filter(None, [str(source), place.lstrip("."), cause])))
