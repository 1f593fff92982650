// Measuring in the page: from a real input event to the end of the frame that shows its effect.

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

/** Count the repaints of the diagram that show a new set of points. */
window.countRedraws = () => {
  let last = layerOf("diagram", "marks");
  window.redraws = 0;
  viewOf("diagram").repainted.connect(() => {
    window.redraws += layerOf("diagram", "marks") !== last;
    last = layerOf("diagram", "marks");
  });
};
