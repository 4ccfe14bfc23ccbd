"""A small tracker for fusim: constant-velocity Kalman filters with nearest-neighbour association. Make it yours."""
import json
import sys
from math import atan2, cos, hypot, radians, sin


def dot(a, b):
    return sum(p * q for p, q in zip(a, b))


def measure(sensor, pose, d):
    """A detection as two distances in the world frame, at right angles: [(direction x, direction y, value, variance), ...]."""
    sigma = sensor["sigma"]
    if sensor["type"] == "radar":
        bearing, along, across, sigmas = d["bearing"], d["range"], 0, (sigma["range"], d["range"] * sigma["bearing"])
    elif sensor["type"] == "camera":  # follow the pixel's ray down to the ground
        lens, height, pitch = sensor["intrinsics"], sensor["mount"]["z"], radians(sensor["mount"]["pitchDeg"])
        left, down = (lens["cx"] - d["u"]) / lens["fx"], (d["v"] - lens["cy"]) / lens["fy"]
        ahead, drop = cos(pitch) - down * sin(pitch), max(sin(pitch) + down * cos(pitch), 0.005)
        bearing, along, across = atan2(left, ahead), hypot(ahead, left) * height / drop, 0
        sigmas = along / drop * sigma["v"] / lens["fy"], along * sigma["u"] / lens["fx"]
    else:  # "lidar" and "objects"
        bearing, along, across, sigmas = 0, d["x"], d["y"], (sigma["x"], sigma["y"])
    c, s = cos(pose["yaw"] + bearing), sin(pose["yaw"] + bearing)
    return [(c, s, c * pose["x"] + s * pose["y"] + along, sigmas[0] ** 2 + settings["pointSigma"] ** 2),
            (-s, c, c * pose["y"] - s * pose["x"] + across, sigmas[1] ** 2 + settings["pointSigma"] ** 2)]


class Track:
    def __init__(self, number, time, z):
        self.id, self.time, self.hits = number, time, 1
        self.x = [sum(m[i] * m[2] for m in z) for i in (0, 1)] + [0.0, 0.0]  # x, y, vx, vy
        self.P = [[sum(m[i] * m[j] * m[3] for m in z) for j in (0, 1)] + [0, 0] for i in (0, 1)] + [[0, 0, 900, 0], [0, 0, 0, 900]]

    def innovations(self, time, z):
        """For each measured value: P h', the residual and its variance. A late scan sees the state as it was then."""
        dt = time - self.time
        for c, s, value, variance in z:
            h = c, s, c * dt, s * dt
            Ph = [dot(row, h) for row in self.P]
            yield Ph, value - dot(h, self.x), dot(h, Ph) + variance + settings["q"] * abs(dt) ** 3 / 3

    def update(self, time, z):
        if (dt := time - self.time) > 0:  # x = F x and P = F P F' + Q
            q, P = settings["q"], self.P
            for i in 0, 1:
                self.x[i] += dt * self.x[i + 2]
                P[i] = [a + dt * b for a, b in zip(P[i], P[i + 2])]
                for row in P:
                    row[i] += dt * row[i + 2]
            for i in 0, 1:
                for j, k, noise in (i, i, dt**3 / 3), (i, i + 2, dt**2 / 2), (i + 2, i, dt**2 / 2), (i + 2, i + 2, dt):
                    P[j][k] += q * noise
        self.time, self.hits = max(self.time, time), self.hits + 1
        for Ph, residual, S in self.innovations(time, z):  # one value at a time needs no matrix inverse
            self.x = [x + p * residual / S for x, p in zip(self.x, Ph)]
            self.P = [[self.P[i][j] - Ph[i] * Ph[j] / S for j in range(4)] for i in range(4)]


for line in sys.stdin:
    message = json.loads(line)
    if message["type"] == "start":  # one process serves many runs, so forget everything
        sensors, settings, tracks, births = {s["id"]: s for s in message["rig"]["sensors"]}, message["settings"], [], 0
    elif message["type"] == "scan":
        time, free = message["time"], [measure(sensors[message["sensor"]], message["pose"], d) for d in message["detections"]]
        tracks = [t for t in tracks if time - t.time < settings["coastSeconds"] * (1 if t.hits >= settings["confirmHits"] else 0.4)]
        for track in sorted(tracks, key=lambda t: -t.hits):  # the oldest chooses first
            costs = [sum(r * r / S for _, r, S in track.innovations(time, z)) for z in free]
            if costs and min(costs) < settings["gate"] ** 2:
                track.update(time, free.pop(costs.index(min(costs))))
        tracks += [Track(births := births + 1, time, z) for z in free]
    elif message["type"] == "tracks":
        shown = [(t, message["time"] - t.time) for t in tracks if t.hits >= settings["confirmHits"]]
        answer = [{"id": t.id, "x": t.x[0] + dt * t.x[2], "y": t.x[1] + dt * t.x[3], "vx": t.x[2], "vy": t.x[3]}
                  for t, dt in shown if dt < settings["coastSeconds"]]
        print(json.dumps({"tracks": answer}), flush=True)  # without the flush, fusim waits in vain; log to sys.stderr
