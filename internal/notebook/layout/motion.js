// Moves the beads along the tracks that the page has already drawn. Without it they stand at the end.
(() => {
  const figure = document.getElementById("motion");
  const button = figure.querySelector("button"), slider = figure.querySelector("input"), clock = figure.querySelector("output");
  const playSeconds = 9, restSeconds = 2.5, end = Number(figure.dataset.end);
  const pointsOf = line => line.getAttribute("points").split(" ").map(pair => pair.split(",").map(Number));

  // along returns the point at a share of the way through a list of points.
  function along(points, share) {
    const position = Math.max(0, Math.min(share, 1)) * (points.length - 1);
    const i = Math.floor(position), from = points[i], to = points[i + 1] ?? from;
    return from.map((value, k) => value + (position - i) * (to[k] - value));
  }

  const panels = [...figure.querySelectorAll("svg")].map(svg => {
    const still = svg.querySelector(".beads"), moving = still.cloneNode(true);
    still.classList.add("print-only");
    moving.classList.add("screen-only");
    still.after(moving);
    return {
      well: pointsOf(svg.querySelector(".well")),
      tracks: [...svg.querySelectorAll(".tracks polyline")].map(pointsOf),
      beads: moving.children,
      future: svg.querySelector(".future"),
    };
  });

  function show(share) {
    for (const { well, tracks, beads, future } of panels) {
      tracks.forEach((track, i) => {
        const [x] = along(track, share);
        beads[i].setAttribute("cx", x);
        beads[i].setAttribute("cy", along(well, x / well.at(-1)[0])[1]);
      });
      future.setAttribute("y", along(tracks[0], share)[1]);
    }
    slider.value = share;
    clock.value = `t = ${(share * end).toFixed(2)}`;
  }

  let seconds = playSeconds + restSeconds / 2, playing = false, inView = true, request = 0;
  function step(before, now) {
    seconds = (seconds + Math.min((now - before) / 1000, 0.1)) % (playSeconds + restSeconds);
    show(Math.min(seconds / playSeconds, 1));
    request = requestAnimationFrame(next => step(now, next));
  }
  function play(wanted) {
    playing = wanted;
    button.textContent = playing ? "Pause" : "Play";
    cancelAnimationFrame(request);
    if (playing && inView) request = requestAnimationFrame(now => step(now, now));
  }
  function toggle() {
    if (!playing && seconds >= playSeconds) seconds = 0;
    play(!playing);
  }

  button.addEventListener("click", toggle);
  slider.addEventListener("input", () => {
    play(false);
    seconds = slider.value * playSeconds;
    show(Number(slider.value));
  });
  new IntersectionObserver(entries => {
    inView = entries.at(-1).isIntersecting;
    play(playing);
  }).observe(figure);
  figure.querySelector(".controls").hidden = false;
  show(1);
  // It opens on the whole tracks, and starts over after its rest.
  play(!matchMedia("(prefers-reduced-motion: reduce)").matches);
})();
