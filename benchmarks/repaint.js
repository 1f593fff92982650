// Measuring in the page: from a real input event to the end of the frame that shows its effect.

// Searching all views takes a millisecond, which is not the page's.
const [findView, views] = [viewOf, {}];
window.viewOf = (name) => {
  views[name] ??= findView(name);
  return views[name];
};

window.timeRepaint = (eventType, figure, shows) => {
  const [view, ready] = [viewOf(figure), new Function(`return ${shows}`)];
  window.timing = new Promise((resolve, reject) => {
    let start = null;
    setTimeout(() => reject(new Error("Nothing was repainted.")), 60_000);
    document.addEventListener(eventType, (event) => (start = event.timeStamp), { capture: true, once: true });
    const painted = () => {
      if (start === null || !ready()) return;
      view.repainted.disconnect(painted);
      const channel = new MessageChannel(); // its message is handled once the frame is done
      channel.port1.onmessage = () => resolve((performance.now() - start) / 1000);
      channel.port2.postMessage(0);
    };
    view.repainted.connect(painted);
  });
};

/** Count the repaints of the diagram that show a new scene, which may have no points. */
window.countRedraws = (app) => {
  let last = app.dataset.scene;
  window.redraws = 0;
  viewOf("diagram").repainted.connect(() => {
    window.redraws += app.dataset.scene !== last;
    last = app.dataset.scene;
  });
};

window.countRepaints = (figure) => {
  window.repaints = 0;
  viewOf(figure).repainted.connect(() => (window.repaints += 1));
};

/** A group has a canvas of its own, so this waits for the frame after the first stroke on it. */
window.timeGroup = () => {
  window.timing = new Promise((resolve, reject) => {
    const [context, stroke] = [CanvasRenderingContext2D.prototype, CanvasRenderingContext2D.prototype.stroke];
    let start = null;
    setTimeout(() => reject(new Error("Nothing was lit.")), 60_000);
    document.addEventListener("pointerup", (event) => (start = event.timeStamp), { capture: true, once: true });
    context.stroke = function (...given) {
      stroke.apply(this, given);
      if (start === null || !this.canvas.classList.contains("group")) return;
      context.stroke = stroke;
      requestAnimationFrame(() => setTimeout(() => resolve((performance.now() - start) / 1000)));
    };
  });
};
