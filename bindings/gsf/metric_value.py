"""The components of the metric perturbation at some points."""
from typing import Any, Dict, Iterator, NamedTuple, Tuple

import numpy as np
from numpy.typing import NDArray

from . import _c
from .results import Estimates, estimates

# A gsf_metric_value takes 13 kB, so only this many exist at a time.
_POINTS_AT_ONCE = 64
# The place of h_ab among the packed numbers of a point.
_PLACES = np.array([[0, 1, 2, 3], [1, 4, 5, 6], [2, 5, 7, 8], [3, 6, 8, 9]])


class MetricValue(NamedTuple):
    """After the axes of the points come the two of h, then those of any derivatives."""

    h: Estimates
    dh: Estimates
    ddh: Estimates
    tetrad: Estimates
    dtetrad: Estimates
    ddtetrad: Estimates


def metric_value(records: NDArray[Any]) -> MetricValue:
    """From an array of gsf_metric_value."""
    return MetricValue(*(estimates(records[name]) for name in MetricValue._fields))


class PackedMetricValue(MetricValue):
    """What gsf_metric_evaluate_packed() gave. It is unpacked when a member is first used."""

    def __new__(cls, *_: Any) -> "PackedMetricValue":
        return tuple.__new__(cls, cls._fields)

    def __init__(self, metric: _c.Handle, order: int, points: NDArray[Any],
                 packed: NDArray[Any]) -> None:
        self._metric, self._order, self._points, self._packed = metric, order, points, packed
        self._members: Dict[str, Estimates] = {}

    def _unpack_h(self) -> None:
        numbers = self._packed.reshape(*self._points.shape, self._packed.shape[-1])
        value, error = (np.empty((*self._points.shape, 4, 4)) for _ in range(2))
        for (a, b), place in np.ndenumerate(_PLACES):
            component = numbers[..., place]
            value[..., a, b], error[..., a, b] = component["value"], component["error"]
        self._members["h"] = Estimates(value, error)

    def _unpack_others(self) -> None:
        members: Dict[str, Estimates] = {}
        known: Dict[str, Estimates] = {}  # The same arrays, with one axis for the points.
        for name in self._fields[1:]:
            kind = complex if name.endswith("tetrad") else float
            derivatives = self._fields.index(name) % 3
            indices = (4,) * (2 + derivatives)
            shape = self._points.shape + indices
            if derivatives > self._order:
                members[name] = Estimates(np.broadcast_to(kind(0), shape),
                                          np.broadcast_to(np.inf, shape))
            else:
                members[name] = Estimates(np.empty(shape, kind), np.empty(shape))
                known[name] = Estimates(*(array.reshape(-1, *indices) for array in members[name]))
        records = np.empty(_POINTS_AT_ONCE, _c.METRIC_VALUE)
        for first in range(0, self._points.size, _POINTS_AT_ONCE):
            piece = slice(first, first + _POINTS_AT_ONCE)
            points = self._points.reshape(-1)[piece]
            _c.call("metric_unpack", self._metric, _c.integer(self._order), _c.size(points), points,
                    self._packed[piece], records)
            for name, (value, error) in known.items():
                value[piece], error[piece] = estimates(records[name][:points.size])
        self._members.update(members)

    def __getattribute__(self, name: str) -> Any:
        if name not in MetricValue._fields:
            return super().__getattribute__(name)
        if name not in self._members:
            (self._unpack_h if name == "h" else self._unpack_others)()
        return self._members[name]

    def __getitem__(self, index: Any) -> Any:
        if isinstance(index, slice):
            return tuple(getattr(self, name) for name in self._fields[index])
        return getattr(self, self._fields[index])

    def __iter__(self) -> Iterator[Estimates]:
        return (getattr(self, name) for name in self._fields)

    def __repr__(self) -> str:
        return repr(MetricValue(*self))

    def __reduce__(self) -> Tuple[Any, ...]:
        return MetricValue, tuple(self)

    _make = MetricValue._make  # type: ignore[assignment]
