// One question at a time. Since none is sent while another is out, a late answer cannot overtake a newer one.

/** Returns a function that runs `work` now or, if it is running, once more when it has ended. */
export function oneAtATime(work) {
  let [running, again] = [false, false];
  return async () => {
    again = true;
    if (running) return;
    running = true;
    try {
      while (again) {
        again = false;
        await work();
      }
    } finally {
      running = false;
    }
  };
}

/** Returns a function that runs `work` once its calls have paused. */
export function afterAPause(milliseconds, work) {
  let timer = 0;
  return () => {
    clearTimeout(timer);
    timer = setTimeout(work, milliseconds);
  };
}
