"""Reads a solved variable from any of ZEN-garden's four file layouts.

h5py reads the arrays directly. pandas' own reader would unpickle parts of the file, which can run code.
"""

from typing import Any

import h5py
import hdf5plugin  # noqa: F401  (registers the Blosc filter, which version 2 compresses with)
import numpy as np
import pandas as pd
from numpy.typing import NDArray


def read_variable(file: h5py.File, name: str, keys: tuple[str, ...]) -> pd.DataFrame:
    """A variable's non-zero values. `keys` name the levels of its index, in ZEN-garden's order."""
    node = file.get(name)
    if node is None:
        columns = [np.zeros(0, dtype=int)] * len(keys)
        values = np.zeros(0)
    elif isinstance(node, h5py.Dataset):
        columns, values = _from_netcdf(node)
    elif "table" in node and "values_block_0" in node["table"].dtype.names:
        columns, values = _from_blocks(node["table"][()])
    elif "table" in node:
        columns, values = _from_table(node["table"][()])
    else:
        columns, values = _from_fixed(node.get("dataframe", node))
    kept = np.nan_to_num(values) != 0
    frame = {key: _decoded(column[kept]) for key, column in zip(keys, columns, strict=True)}
    return pd.DataFrame(frame | {"value": values[kept]})


def _from_netcdf(node: h5py.Dataset) -> tuple[list[NDArray[Any]], NDArray[Any]]:
    """Version 3: a dense array, with a scale of labels for each dimension."""
    values = np.nan_to_num(node[()])
    cells = np.nonzero(values)
    return [dimension[0][()][at] for dimension, at in zip(node.dims, cells, strict=True)], values[cells]


def _from_blocks(table: NDArray[Any]) -> tuple[list[NDArray[Any]], NDArray[Any]]:
    """Versions 2.0.22 to 2.9.1: a row number, the value and its unit in either order, and the keys reversed."""
    names = table.dtype.names or ()
    blocks = [table[name] for name in names if name.startswith("values_block_")]
    keys = [name for name in names[1:] if not name.startswith("values_block_")]
    [values] = [block[:, 0] for block in blocks if block.dtype.kind == "f"]
    return [table[name] for name in keys[::-1] or names[:1]], values


def _from_table(table: NDArray[Any]) -> tuple[list[NDArray[Any]], NDArray[Any]]:
    """From version 2.9.8, or without units: a row number, the keys and the value. A single key has no number."""
    names = [name for name in table.dtype.names or () if name != "units"]
    return [table[name] for name in names[1:-1] or names[:1]], table[names[-1]].ravel()


def _from_fixed(group: h5py.Group) -> tuple[list[NDArray[Any]], NDArray[Any]]:
    """Version 2.0.8: the values beside an index of levels and labels."""
    index, data = ("axis1", "block0_values") if "block0_values" in group else ("index", "values")
    if f"{index}_nlevels" not in group.attrs:
        columns = [group[index][()]]
    else:
        levels = range(group.attrs[f"{index}_nlevels"])
        # pandas marks an empty array with a shape attribute, and stores a placeholder.
        if "shape" in group[data].attrs:
            return [np.zeros(0, dtype=int) for _ in levels], np.zeros(0)
        columns = [group[f"{index}_level{level}"][()][group[f"{index}_label{level}"][()]] for level in levels]
    return columns, group[data][()].reshape(len(columns[0]), -1)[:, 0].astype(np.float64)


def _decoded(labels: NDArray[Any]) -> NDArray[Any]:
    if labels.dtype.kind not in "SO":
        return labels
    positions, distinct = pd.factorize(labels.astype(object))
    return np.array([label.decode() for label in distinct], dtype=object)[positions]
