"""The scikit-learn transformer. Only this file needs scikit-learn."""

from numbers import Integral
from typing import Any

import numpy as np
from joblib import Parallel, delayed

from engine.algorithms.decompose import decompose
from engine.base.arrays import Array, real_array
from engine.base.errors import InputError, listed, quote, real_number, whole_number
from engine.base.limits import MAX_DEGREE
from engine.edits.assembly import at_place
from engine.filtration import BipathFiltration
from engine.learning.images import DiagramWeights, Images, measures
from engine.module import BipathModule
from engine.result import Result

try:
    from sklearn.base import BaseEstimator, TransformerMixin
    from sklearn.utils.validation import check_is_fitted
except ImportError:  # `from engine import *` must still work

    class TransformerMixin:  # type: ignore[no-redef]
        def __new__(cls, *_: Any, **__: Any) -> Any:
            raise ImportError('BipathVectorizer needs scikit-learn: pip install "bipath-explorer[learn]"')

    BaseEstimator = object

Input = BipathFiltration | BipathModule | Result


def _inputs(given: Any) -> list[Input]:
    if isinstance(given, Input):
        raise InputError("Give a list of filtrations or results, even if there is only one.")
    if getattr(given, "shape", ())[1:] == (1,):  # as a ColumnTransformer hands it over
        given = np.asarray(given)[:, 0]
    items = listed(given, "The filtrations or results")
    for number, item in enumerate(items):
        if not isinstance(item, Input):
            raise InputError(f"Item {number} is {quote(item)}, not a filtration or a result. Cut a bifiltration first.")
    return list(items)


def _vector(images: Images, field: int | None, number: int, item: Input) -> Array:
    with at_place(f"Item {number}"):
        return images.vector(item if isinstance(item, Result) else decompose(item, field, max(images.degrees)))


class BipathVectorizer(TransformerMixin, BaseEstimator):
    """Turns filtrations or results into vectors of one length.

    For each `degree`, which may be a list, a vector holds a smoothed image of each of L, R, U and D over its two free
    ends, and then the count of B. Each side of an image has `resolution` bins and one more for an end at 1̂, and an
    interval is spread over them by a Gaussian of `smoothing` bins. `fit` finds the range of each path's values, or of
    its step numbers if it has none. Filtrations are decomposed over GF(`field`), by `n_jobs` workers of joblib.
    """

    def __init__(
        self,
        degree: Any = 1,
        n_jobs: int | None = None,
        *,
        resolution: int = 10,
        smoothing: float = 1.0,
        field: int | None = None,
    ) -> None:
        self.degree, self.n_jobs, self.resolution, self.smoothing, self.field = (
            degree,
            n_jobs,
            resolution,
            smoothing,
            field,
        )

    def fit(self, X: Any, y: Any = None) -> "BipathVectorizer":
        items, ranges = _inputs(X), []
        asked = [self.degree] if np.isscalar(self.degree) else listed(self.degree, "The degrees")
        degrees = tuple(whole_number(degree, "A degree", 0, MAX_DEGREE) for degree in asked)
        if not items or not degrees or len(set(degrees)) < len(degrees):
            raise InputError(
                "Fitting needs at least one filtration or result, and one degree or several different ones."
            )
        for side in (0, 1):
            inner = [measures(item.steps[side])[[1, -3]] for item in items if item.steps[side].count] or [np.zeros(1)]
            low, high = float(np.min(inner)), float(np.max(inner))
            ranges.append((low, high if high > low else low + max(1, abs(low))))
        self.images_ = Images(
            degrees,
            tuple(ranges),
            whole_number(self.resolution, "The resolution", 2, 200),
            real_number(self.smoothing, "The smoothing", 0.05),
        )
        return self

    def transform(self, X: Any) -> Array:
        check_is_fitted(self)
        if self.n_jobs is not None and not (isinstance(self.n_jobs, Integral) and self.n_jobs):
            raise InputError(f"n_jobs is at least 1, or -1 for one on each processor; not {quote(self.n_jobs)}.")
        work = (delayed(_vector)(self.images_, self.field, *own) for own in enumerate(_inputs(X)))
        return np.reshape(Parallel(self.n_jobs)(work), (-1, int(np.prod(self.images_.shape))))

    def fit_transform(self, X: Any, y: Any = None) -> Array:
        return self.fit(items := _inputs(X)).transform(items)

    def get_feature_names_out(self, input_features: Any = None) -> Array:
        check_is_fitted(self)
        return np.array(self.images_.names(), object)

    def on_diagram(self, vector: Any) -> DiagramWeights:
        """Any vector of this length, such as a linear model's `coef_`, for `diagram_plot` and `Explorer` to draw."""
        check_is_fitted(self)
        values, size = real_array(vector, "The vector", None).ravel(), int(np.prod(self.images_.shape))
        if len(values) != size:
            raise InputError(f"The vector must have {size:,} entries, not {len(values):,}. Give one row at a time.")
        return DiagramWeights(self.images_, values)
