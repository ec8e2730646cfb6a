"""The policy file: a NumPy .npz archive of plain arrays and a JSON header, with no pickle.

docs/policies.md describes the format. A change to it needs a new VERSION and a migration here.
"""

import io
import json
import zipfile
import zlib
from dataclasses import asdict
from pathlib import Path
from typing import Any

import numpy as np

from gridsddp import limits
from gridsddp.arrays import Floats
from gridsddp.errors import InputError
from gridsddp.model.study import Study
from gridsddp.solve.sddp import Sampling, Training
from gridsddp.solve.stopping import Iteration

FORMAT, VERSION = "gridsddp policy", 1


def identity(study: Study) -> dict[str, Floats]:
    """The numbers that make cuts valid for a study, by the part of the study file they are from.

    They are compared as numbers, not by a hash, so that neither a file's name, place and comments
    nor the rounding of another processor's wind fit sets two studies apart.
    """
    network, wind = study.network, study.wind
    lines = network.line_from, network.line_to, network.susceptance, network.shift
    buses = network.bus_ids, network.load_mw, network.shunt_mw
    units = network.generator_bus, network.min_mw, network.max_mw
    costs = [network.cost_points(g, study.cost_points) for g in range(len(network.min_mw))]
    batteries = [
        (
            *(b.bus, b.energy_mwh, b.min_mwh, b.initial_mwh, b.rate_mw),
            *(b.charge_efficiency, b.discharge_efficiency, b.storage_efficiency),
            *(b.cost_per_mwh, b.terminal_value_per_mwh),
        )
        for b in study.storage
    ]
    parts: dict[str, list] = {
        "network": [network.base_mva, *buses, *units, *lines, network.rating_mw],
        "load": [study.load_factors],
        "generators": [study.ramp_mw, study.initial_mw, *costs],
        "penalty": [study.penalty],
        "storage": [batteries],
        "wind": [study.wind_buses, wind.intercepts, wind.slopes, wind.probabilities, wind.history],
        "risk": [study.risk.weight, study.risk.tail if study.risk.weight else 1],
    }
    return {key: np.concatenate([np.ravel(p) for p in part]) * 1.0 for key, part in parts.items()}


def encode_policy(study: Study, training: Training) -> bytes:
    header = {
        "format": FORMAT,
        "version": VERSION,
        "sampling": asdict(training.sampling),
        "log": [iteration._asdict() for iteration in training.log],
    }
    arrays: dict[str, Any] = {f"study_{key}": numbers for key, numbers in identity(study).items()}
    arrays |= {
        "header": np.frombuffer(json.dumps(header).encode(), np.uint8),
        "cuts": np.vstack(training.cuts),
        "cuts_per_hour": np.array([len(cuts) for cuts in training.cuts]),
    }
    archive = io.BytesIO()
    np.savez(archive, allow_pickle=False, **arrays)
    return archive.getvalue()


def read_policy(path: Path, study: Study) -> Training:
    try:
        with zipfile.ZipFile(path) as archive:
            size = sum(member.file_size for member in archive.infolist())
            limits.check(path, "bytes", size, 16 * limits.NUMBERS, "this is too large for a policy")
            if (
                archive.testzip()
            ):  # NumPy skips the checksum if a damaged header ends an array early
                raise ValueError
        with np.load(path, allow_pickle=False) as arrays:
            return _decode(dict(arrays), path, study)
    except InputError:
        raise
    except (FileNotFoundError, IsADirectoryError, PermissionError) as error:
        raise InputError(f"{path}: cannot read the policy: {error.strerror}") from None
    except (
        *(zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, MemoryError),
        *(KeyError, TypeError, ValueError, AttributeError),
    ):
        raise InputError(f"{path}: truncated or damaged, or not a gridsddp policy") from None


def _decode(arrays: dict[str, Any], path: Path, study: Study) -> Training:
    header = json.loads(arrays["header"].tobytes())
    if header["format"] != FORMAT:
        raise ValueError
    if header["version"] > VERSION:
        raise InputError(f"{path}: policy format {header['version']} needs a newer gridsddp")
    for key, ours in identity(study).items():
        theirs = arrays[f"study_{key}"]
        if ours.shape != theirs.shape or not np.allclose(ours, theirs, 1e-9, 1e-9, equal_nan=True):
            raise InputError(
                f"{path}: trained for another study: its '{key}' differs from {study.name}'s"
            )
    cuts, counts = arrays["cuts"].astype(float), arrays["cuts_per_hour"]
    width = 1 + len(study.storage) + len(study.ramp_mw) + study.wind.history.size
    whole = cuts.shape == (counts.sum(), width) and len(counts) == study.hours
    if not whole or not np.isfinite(cuts).all():
        raise ValueError
    log = [Iteration(**iteration) for iteration in header["log"]]
    return Training(Sampling(**header["sampling"]), np.split(cuts, np.cumsum(counts)[:-1]), log)
