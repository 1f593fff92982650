// The plain layers, painted straight from their columns. Bokeh would index each row, and set every style for each.
// `across` and `down` take the plane to the canvas.

const MIDDLE = 0.35; // of a line of text, above its baseline, in font sizes

export const PAINTERS = {
  Patches(context, { xs, ys, color, alpha }, across, down) {
    for (let at = 0; at < xs.length; at++) {
      if (color[at] !== color[at - 1]) context.fillStyle = color[at];
      context.globalAlpha = alpha[at];
      context.beginPath();
      for (let k = 0; k < xs[at].length; k++) context.lineTo(across(xs[at][k]), down(ys[at][k]));
      context.fill();
    }
  },

  Segment(context, { x0, y0, x1, y1, color, alpha, width, dash }, across, down) {
    context.lineCap = "round";
    for (let at = 0; at < x0.length; at++) {
      if (color[at] !== color[at - 1]) context.strokeStyle = color[at];
      if (dash[at].length || dash[at - 1]?.length) context.setLineDash(dash[at]);
      context.globalAlpha = alpha[at];
      context.lineWidth = width[at];
      context.beginPath();
      context.moveTo(across(x0[at]), down(y0[at]));
      context.lineTo(across(x1[at]), down(y1[at]));
      context.stroke();
    }
  },

  Text(context, { x, y, dx, dy, text, color, alpha, font }, across, down, glyph) {
    Object.assign(context, { textAlign: "center", textBaseline: "alphabetic" });
    for (let at = 0; at < text.length; at++) {
      if (font[at] !== font[at - 1]) context.font = `bold ${font[at]} ${glyph.text_font.value}`;
      Object.assign(context, { fillStyle: color[at], globalAlpha: alpha[at] });
      context.fillText(text[at], across(x[at]) + dx[at], down(y[at]) + dy[at] + MIDDLE * parseFloat(font[at]));
    }
  },
};
