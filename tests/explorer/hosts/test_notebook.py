import gc
import weakref

import panel
import pytest

import engine
import explorer
from tests.examples import paper


class TestExplorer:
    def test_it_is_a_viewer_with_the_named_figures(self):
        view = explorer.Explorer(paper())
        root = view.__panel__().get_root()
        assert isinstance(view, panel.viewable.Viewer)
        assert all(root.select_one({"name": name}) for name in ("diagram", "upper-complex", "lower-complex"))

    def test_a_closed_page_is_freed(self):
        surface = explorer.Explorer(paper()).__panel__()
        state = weakref.ref(surface._state)
        root = surface.get_root()
        surface._cleanup(root)
        panel.state._views.pop(root.ref["id"])
        del surface, root
        gc.collect()
        assert state() is None

    def test_reading_setting_and_watching(self):
        view, other, heard = explorer.Explorer(paper(), field=3, degree=0), explorer.Explorer(paper()), []
        view.param.watch(lambda event: heard.append(event.new), "selection")
        view.selection = "<1',0̂>"
        assert (view.selection.label, view.upper_step, view.result.field, other.selection) == (
            "⟨1′,0̂⟩",
            0,
            3,
            None,
        )
        view.selection = view.result[6]
        assert (view.degree, view.upper_step) == (1, 3)
        view.filtration = paper().without_simplex(["b"])
        assert (len(view.result.source), view.selection, view.field) == (11, None, 3)
        assert [interval and interval.label for interval in heard] == ["⟨1′,0̂⟩", "⟨3,3⟩", None]

    @pytest.mark.parametrize("change", [{"field": 4}, {"upper_step": 9}, {"selection": "⟨9,9⟩"}, {"degree": -1}])
    def test_a_bad_value_changes_nothing(self, change):
        view = explorer.Explorer()
        before = view.param.values()
        with pytest.raises(engine.InputError):
            setattr(view, *change.popitem())
        assert view.param.values() == before
