"""The keys of a study file, and the checks that need no other file."""

from datetime import date
from pathlib import Path
from typing import Annotated, Any, ClassVar, Literal, Self

import numpy as np
from pydantic import BeforeValidator, Field, model_validator

from gridsddp import limits
from gridsddp.model.risk import Risk
from gridsddp.model.section import Section
from gridsddp.model.study import Battery

BUNDLED_LOAD = "nyiso_2016_01"
BUNDLED_WIND = "rts_gmlc"


def _listed(value: Any) -> Any:
    return value if isinstance(value, list | tuple) else [value]


Number = Annotated[float, Field(ge=-1e9, le=1e9)]
Positive = Annotated[float, Field(gt=0, le=1e9)]
NonNegative = Annotated[float, Field(ge=0, le=1e9)]
Texts = Annotated[list[str], BeforeValidator(_listed), Field(min_length=1)]
MaybeEmpty = BeforeValidator(lambda section: {} if section is None else section)


class Series(Section):
    """A section whose numbers are either written out or taken from files."""

    bundled: ClassVar[str]  # the name that `file` gives to the built-in data

    file: Texts | None = None
    columns: Texts | None = None
    date_order: Literal["dmy", "mdy"] | None = None
    decimal: Literal[".", ","] | None = None

    def paths(self, folder: Path) -> list[Path]:
        names = [name for name in self.file or () if name != self.bundled]
        return [folder / Path(name).expanduser() for name in names]

    def _check_source(self, written: list[str], optional: list[str], shared: list[str]) -> None:
        given = {key for key in self.model_fields_set if getattr(self, key) is not None}
        if self.file:
            if (name := self.bundled) in self.file:
                if len(self.file) > 1:
                    raise ValueError(f"{name} is built in, and cannot be listed with other files")
                if idle := given & {"columns", "date_order", "decimal"}:
                    raise ValueError(f"'{min(idle)}' applies to your own files, not to {name}")
            if clash := given & {*written, *optional}:
                raise ValueError(f"give either 'file' or '{min(clash)}', not both")
        elif missing := [key for key in written if key not in given]:
            raise ValueError(f"needs '{missing[0]}', or a 'file'")
        elif idle := given - {*written, *optional, *shared}:
            raise ValueError(f"'{min(idle)}' applies only with a 'file'")


class Load(Series):
    bundled = BUNDLED_LOAD

    factors: list[NonNegative] | None = Field(None, min_length=1, max_length=limits.HOURS)
    hours: int = Field(24, ge=1, le=limits.HOURS)
    start: date | None = None
    match: Literal["peak", "mean", "mw"] = "peak"
    scale: Positive = 1.0

    @model_validator(mode="after")
    def _one_source(self) -> Self:
        self._check_source(["factors"], [], ["scale"])
        return self


class Generators(Section):
    ramp_fraction: NonNegative = 0.2
    cost_points: int = Field(11, ge=2, le=limits.COST_POINTS)
    ramp_mw: dict[int, NonNegative] = Field(default_factory=dict)
    initial: Literal["case", "dispatch"] | None = None
    initial_mw: dict[int, Number] = Field(default_factory=dict)


class Wind(Series):
    bundled = BUNDLED_WIND

    buses: Annotated[list[int], BeforeValidator(_listed)] = Field(
        min_length=1, max_length=limits.FARMS
    )
    capacity_mw: Annotated[list[Positive], BeforeValidator(_listed)] | None = None
    history_mw: list[list[Number]] | None = None

    mean_mw: list[Number] | None = None
    phi: list[list[list[Number]]] | None = Field(None, min_length=1, max_length=limits.LAGS)
    innovations_mw: list[list[Number]] | None = Field(
        None, min_length=1, max_length=limits.OUTCOMES
    )
    probabilities: list[NonNegative] | None = None

    file_capacity_mw: Annotated[list[Positive], BeforeValidator(_listed)] | None = None
    model: Literal["ar", "bounded"] = "ar"
    order: int = Field(1, ge=1, le=limits.LAGS)
    outcomes: int = Field(25, ge=1, le=limits.OUTCOMES)
    holdout_fraction: float = Field(0.0, ge=0, le=0.9)

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        shared = ["buses", "capacity_mw", "history_mw"]
        self._check_source(["mean_mw", "phi", "innovations_mw"], ["probabilities"], shared)
        if self.model == "bounded" and self.order != 1:
            raise ValueError("the bounded model has order 1")
        farm = "farm", len(self.buses)
        lag = "lag", len(self.phi) if self.phi else self.order
        outcome = "outcome", len(self.innovations_mw or ())
        shapes = {
            "capacity_mw": [farm],
            "file_capacity_mw": [farm],
            "mean_mw": [farm],
            "phi": [lag, farm, farm],
            "history_mw": [lag, farm],
            "innovations_mw": [outcome, farm],
            "probabilities": [outcome],
        }
        for key, axes in shapes.items():
            names, shape = zip(*axes, strict=True)
            value = getattr(self, key)
            if value is not None and np.array(value, dtype=object).shape != shape:
                sizes = " × ".join(map(str, shape))
                raise ValueError(f"'{key}' should hold {sizes} numbers ({' × '.join(names)})")
        if self.probabilities and abs(sum(self.probabilities) - 1) > 1e-5:
            raise ValueError(f"'probabilities' sum to {sum(self.probabilities):.6g}, not 1")
        return self


class StudyFile(Section):
    network: str
    load: Load
    generators: Annotated[Generators, MaybeEmpty] = Generators.model_validate({})
    penalty: Positive = 1000.0
    storage: Annotated[list[Battery], BeforeValidator(lambda listed: listed or [])] = Field(
        default_factory=list, max_length=limits.BATTERIES
    )
    wind: Wind | None = None
    risk: Annotated[Risk, MaybeEmpty] = Risk.model_validate({})
