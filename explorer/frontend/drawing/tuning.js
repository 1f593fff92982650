// All that we change inside Bokeh, on the views of our own figures alone.

import { PAINTERS } from "./painters.js";

const SPARE_GLYPHS = ["decimated_glyph", "selection_glyph", "nonselection_glyph", "muted_glyph"];
const PREPARING = ["set_data", "set_visuals", "after_visuals", "after_lazy_visuals", "map_data"];

export function tune(plot) {
  // Bokeh clears a canvas from half a pixel in, so whatever touched its top or left side would stay for ever.
  for (const layer of [plot.canvas_view.primary, plot.canvas_view.overlays])
    layer.clear = () => layer.ctx.clearRect(-1, -1, layer.bbox.width + 2, layer.bbox.height + 2);
  // It reads CSS variables and the font size as it paints. We set none, and give all sizes in pixels.
  Object.defineProperty(plot, "base_font_size", { value: 13 });
  for (const view of [plot, ...plot.views.all_views()]) {
    for (const visual of view.visuals ?? []) visual._get_css_value = () => "";
    // It prepares each layer four more times, for states that ours never take.
    for (const spare of SPARE_GLYPHS.map((name) => view[name]).filter(Boolean))
      for (const method of PREPARING) spare[method] = () => {};
    if (view.glyph) view.glyph.mask_data = () => view.all_indices; // a layer holds only what is in view
    const painter = PAINTERS[view.glyph?.model.type];
    if (!painter) continue;
    view.set_data = () => {};
    view._paint = (context) => {
      const { model, coordinates } = view;
      const [across, down] = [coordinates.x_scale.s_compute, coordinates.y_scale.s_compute];
      painter(context, model.data_source.data, across, down, model.glyph);
    };
  }
}
