from bokeh.core.validation import check_integrity

from explorer.plots.bokeh_figures import figures_for


def test_the_figures_are_valid_and_their_short_cut_finds_every_model():
    for plot in figures_for("page").values():
        found = plot.references()
        for model in found:
            vars(model).pop("properties_with_refs", None)
        assert plot.references() == found and not any(model.syncable for model in found)
        assert check_integrity(found).error == []
