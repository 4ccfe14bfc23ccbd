"""Tracks one car with `fusim serve`, as a live system would: send each scan as it arrives, and ask for tracks when you need them."""
import json
import subprocess

rig = {"sensors": [{"id": "lidar", "type": "lidar", "rateHz": 10, "sigma": {"x": 0.1, "y": 0.1}}]}

with subprocess.Popen(["fusim", "serve"], stdin=subprocess.PIPE, stdout=subprocess.PIPE, encoding="utf-8") as fusim:

    def send(**message):
        print(json.dumps(message), file=fusim.stdin, flush=True)

    send(type="start", protocol=1, rig=rig)
    for step in range(1, 21):
        time = step / 10
        send(type="scan", sensor="lidar", time=time, detections=[{"x": 20 + 5 * time, "y": 2}])
        send(type="tracks", time=time)
        tracks = json.loads(fusim.stdout.readline())["tracks"]

for track in tracks:
    print(f"track {track['id']} is at x = {track['x']:.0f} m, moving at {track['vx']:.0f} m/s")
