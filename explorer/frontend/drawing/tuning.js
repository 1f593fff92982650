// All that we change inside Bokeh, on the views of our own figures alone. Bokeh keeps the layers' data, the ranges and
// the layout, and says what needs painting. The painting is ours.

import { axisDepth, paintAxis } from "./axis.js";
import { paintLayer } from "./painters.js";

export function layerName(renderer) {
  return renderer.data_source.name.split(":")[1];
}

export function tune(plot) {
  const { primary, overlays } = plot.canvas_view;
  // Bokeh clears a canvas from half a pixel in, so whatever touched its top or left side would stay for ever.
  for (const layer of [primary, overlays])
    layer.clear = () => layer.ctx.clearRect(-1, -1, layer.bbox.width + 2, layer.bbox.height + 2);
  // Without a GPU, even a blank canvas takes a while to lay over the rest.
  if (!plot.model.renderers.some(({ level }) => level === "overlay")) overlays.canvas.style.display = "none";
  // It reads CSS variables as it paints. We set none.
  for (const view of [plot, ...plot.views.all_views()])
    for (const visual of view.visuals ?? []) visual._get_css_value = () => "";
  // After a paint it sets a timer, and only then asks for a frame. A drag would be painted in every other one.
  let due = null;
  plot.throttled_paint = () =>
    (due ??= new Promise(requestAnimationFrame).then(() => {
      due = null;
      if (!plot.is_destroyed) plot.repaint();
    }));

  const scales = () => [plot.frame.x_scale.s_compute, plot.frame.y_scale.s_compute];
  const takeOver = (view, paint) => {
    view.paint = (context) => {
      paint(context);
      view.mark_finished();
    };
  };
  for (const model of plot.model.renderers) {
    const [view, layer] = [plot.renderer_views.get(model), layerName(model)];
    view.set_data = () => {};
    takeOver(view, (context) => paintLayer(context, layer, model.data_source.data, scales()[0], scales()[1]));
  }
  [...plot.model.below, ...plot.model.left].forEach((model, upright) => {
    const view = plot.renderer_views.get(model);
    view.get_size = () => ({ width: 0, height: axisDepth(model, upright) });
    takeOver(view, (context) => paintAxis(context, model, upright, plot.frame.bbox, plot.bbox, scales()[upright]));
  });
}

/** Change a layer or an axis of a tuned figure, without the work that Bokeh does for its own painting. */
export function update(plot, renderer, changes) {
  (renderer.data_source ?? renderer).setv(changes, { silent: true });
  plot?.request_paint(plot.renderer_views.get(renderer));
}
