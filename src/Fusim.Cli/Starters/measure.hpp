// Turns a detection of any sensor type into a position in the world frame.
#pragma once
#include <algorithm>
#include <array>
#include <cmath>
#include "small_json.hpp"

struct Distance { double c, s, value, variance; };  // along the direction (c, s) of the world frame
using Measurement = std::array<Distance, 2>;

// A detection as two distances at right angles, each with pointSigma added to its noise.
inline Measurement measure(const Json& sensor, const Json& pose, const Json& d, double pointSigma) {
  const Json& sigma = sensor["sigma"];
  double bearing = 0, along, across = 0, sigmaAlong, sigmaAcross;
  if (sensor["type"].text == "radar") {
    bearing = d("bearing"), along = d("range"), sigmaAlong = sigma("range"), sigmaAcross = along * sigma("bearing");
  } else if (sensor["type"].text == "camera") {  // follow the pixel's ray down to the ground
    const Json& lens = sensor["intrinsics"];
    double pitch = sensor["mount"]("pitchDeg") * std::acos(-1) / 180;
    double left = (lens("cx") - d("u")) / lens("fx"), down = (d("v") - lens("cy")) / lens("fy");
    double ahead = std::cos(pitch) - down * std::sin(pitch), drop = std::max(std::sin(pitch) + down * std::cos(pitch), 0.005);
    bearing = std::atan2(left, ahead), along = std::hypot(ahead, left) * sensor["mount"]("z") / drop;
    sigmaAlong = along / drop * sigma("v") / lens("fy"), sigmaAcross = along * sigma("u") / lens("fx");
  } else {  // "lidar" and "objects"
    along = d("x"), across = d("y"), sigmaAlong = sigma("x"), sigmaAcross = sigma("y");
  }
  double c = std::cos(pose("yaw") + bearing), s = std::sin(pose("yaw") + bearing), point = pointSigma * pointSigma;
  return {{{c, s, c * pose("x") + s * pose("y") + along, sigmaAlong * sigmaAlong + point},
           {-s, c, c * pose("y") - s * pose("x") + across, sigmaAcross * sigmaAcross + point}}};
}
