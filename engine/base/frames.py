"""A table as plain columns, which needs no pandas, and as a data frame."""

from typing import TYPE_CHECKING, Any

import numpy as np

from engine.base.arrays import Array

if TYPE_CHECKING:
    import pandas

# By their titles. A missing entry is masked among whole numbers, NaN among real ones, and None among texts.
PlainColumns = dict[str, Array]


def data_frame(columns: PlainColumns) -> "pandas.DataFrame":
    import pandas

    def for_pandas(column: Array) -> Any:
        if isinstance(column, np.ma.MaskedArray):
            return pandas.Series(column.data, dtype="Int64").mask(np.ma.getmaskarray(column))
        return column

    return pandas.DataFrame({title: for_pandas(column) for title, column in columns.items()})
