// All that we change inside Bokeh, on the views of our own figures alone.

const SPARE_GLYPHS = ["decimated_glyph", "selection_glyph", "nonselection_glyph", "muted_glyph"];
const PREPARING = ["set_data", "set_visuals", "after_visuals", "after_lazy_visuals", "map_data"];
const MIDDLE = 0.35; // of a line of text, above its baseline, in font sizes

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
    if (view.glyph?.model.type === "Text") Object.assign(view, { set_data() {}, _paint: (ctx) => write(ctx, view) });
  }
}

/** Bokeh would measure each text, and set its font, several times over. */
function write(context, { model, coordinates }) {
  const { x, y, dx, dy, text, color, alpha, font } = model.data_source.data;
  Object.assign(context, { textAlign: "center", textBaseline: "alphabetic" });
  for (let at = 0; at < text.length; at++) {
    if (font[at] !== font[at - 1]) context.font = `bold ${font[at]} ${model.glyph.text_font.value}`;
    Object.assign(context, { fillStyle: color[at], globalAlpha: alpha[at] });
    const [across, down] = [coordinates.x_scale.compute(x[at]), coordinates.y_scale.compute(y[at])];
    context.fillText(text[at], across + dx[at], down + dy[at] + MIDDLE * parseFloat(font[at]));
  }
}
