// @ts-check
// What the viewer has chosen: the time, the selection and the layers. Every part of the replay redraws from this.

class Player {
  /** @param {Run} run */
  constructor(run) {
    this.run = run;
    // Nothing is confirmed in the first frames, so the page opens a little later, where there is something to see.
    const first = run.frames.find(frame => frame.tracks.length > 0)?.time ?? run.start;
    this.time = run.frames[run.frameIndex(Math.min(first + 1, (first + run.end) / 2))].time;
    this.playing = false;
    this.speed = 1;
    /** @type {Choice} */
    this.selected = {};
    /** @type {RunEvent | undefined} */
    this.event = undefined;
    /** @type {Set<string>} */
    this.hidden = new Set();
    this.leastConfidence = 0;
    /** @type {{draw: (() => void)[], select: (() => void)[], jump: ((event: RunEvent) => void)[]}} */
    this.on = { draw: [], select: [], jump: [] };
    this.drawRequested = false;
    this.lastTick = 0;
  }

  get frame() {
    return this.run.frames[this.run.frameIndex(this.time)];
  }

  /**
   * The tracks that are confident enough to be shown, and the selected one.
   * @param {TrackState[]} tracks
   */
  confident(tracks) {
    return tracks.filter(track => !(track.confidence < this.leastConfidence) || track.id === this.selected.track);
  }

  redraw() {
    if (this.drawRequested) return;
    this.drawRequested = true;
    requestAnimationFrame(() => {
      this.drawRequested = false;
      if (this.playing) this.advance();
      this.on.draw.forEach(draw => draw());
    });
  }

  advance() {
    const now = performance.now();
    // A tab in the background gets no frames; it goes on from where it was.
    this.time = Math.min(this.run.end, this.time + this.speed * Math.min(0.25, (now - this.lastTick) / 1000));
    this.lastTick = now;
    this.playing = this.time < this.run.end;
    this.redraw();
  }

  togglePlay() {
    if (this.playing) return this.seek(this.time);
    if (this.time >= this.run.end) this.time = this.run.start;
    this.playing = true;
    this.event = undefined;
    this.lastTick = performance.now();
    this.redraw();
  }

  /**
   * Pauses on the frame nearest to a time.
   * @param {number} time
   */
  seek(time) {
    this.time = this.run.frames[this.run.nearestFrameIndex(time)].time;
    this.playing = false;
    this.event = undefined;
    this.redraw();
  }

  /** @param {number} frames */
  step(frames) {
    const index = Math.min(Math.max(this.run.frameIndex(this.time) + frames, 0), this.run.frames.length - 1);
    this.seek(this.run.frames[index].time);
  }

  /** @param {Choice} choice */
  select(choice) {
    this.selected = choice;
    this.on.select.forEach(selected => selected());
    this.redraw();
  }

  /** @param {1 | -1} direction */
  selectNextTrack(direction) {
    const ids = this.confident(this.frame.tracks).map(track => track.id),
      index = ids.indexOf(this.selected.track ?? NaN);
    this.select({ track: ids.at(index < 0 ? Math.min(direction, 0) : (index + direction) % ids.length) });
  }

  /**
   * Goes to the first frame that shows an event.
   * @param {RunEvent} event
   */
  jumpTo(event) {
    const index = lastAt(this.run.frames, event.time - 1e-5) + 1;
    this.seek(this.run.frames[Math.min(index, this.run.frames.length - 1)].time);
    this.event = event;
    this.select({ track: event.track, object: event.object });
    this.on.jump.forEach(jumped => jumped(event));
  }

  /** @param {1 | -1} direction */
  jumpToNextEvent(direction) {
    const events = this.run.data.events;
    const nearest = direction > 0 ? lastAt(events, this.time) + 1 : lastAt(events, this.time - 1e-5);
    const event = events.at((this.event ? events.indexOf(this.event) + direction : nearest) % events.length);
    if (event) this.jumpTo(event);
  }
}
