import holoviews

import engine
import explorer
from tests.examples import paper


def test_holoviews_plots():
    result = engine.decompose(paper())
    diagram, barcode = explorer.diagram_plot(result), explorer.barcode_plot(result, 0)
    points = {
        tuple(row) for layer in diagram if type(layer) is holoviews.Points for row in layer.array([0, 1]).tolist()
    }
    assert points == {interval.point for interval in result.in_degree(1)}
    assert [len(layer) for layer in barcode] == [3, 3, 4]
    for plot in (diagram, barcode, explorer.diagram_plot(result, 2), explorer.barcode_plot(result, 2)):
        assert holoviews.render(plot, backend="bokeh").title.text.endswith("GF(2)")
