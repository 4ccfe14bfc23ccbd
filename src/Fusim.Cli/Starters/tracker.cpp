// A small tracker for fusim: constant-velocity Kalman filters with nearest-neighbour association. Make it yours.
// Build it with: c++ -std=c++17 -O2 -o NAME NAME.cpp
#include <algorithm>
#include <iostream>
#include <utility>
#include "measure.hpp"

using Vector = std::array<double, 4>;
struct { double q, pointSigma, gate, confirmHits, coastSeconds; } settings;

double dot(const Vector& a, const Vector& b) { return a[0] * b[0] + a[1] * b[1] + a[2] * b[2] + a[3] * b[3]; }

struct Track {
  int id, hits = 1;
  double time;
  Vector x{};  // x, y, vx, vy
  std::array<Vector, 4> P{{{}, {}, {0, 0, 900, 0}, {0, 0, 0, 900}}};
  struct Innovation { Vector Ph; double residual, S; };

  Track(int number, double t, const Measurement& z) : id(number), time(t) {
    for (auto [c, s, value, r] : z)
      x[0] += c * value, x[1] += s * value, P[0][0] += c * c * r, P[1][1] += s * s * r, P[1][0] = P[0][1] += c * s * r;
  }
  bool confirmed() const { return hits >= settings.confirmHits; }
  Innovation innovation(double t, const Distance& m) const {  // a late scan sees the state as it was then
    double dt = t - time;
    Vector h{m.c, m.s, m.c * dt, m.s * dt}, Ph{dot(P[0], h), dot(P[1], h), dot(P[2], h), dot(P[3], h)};
    return {Ph, m.value - dot(h, x), dot(h, Ph) + m.variance + settings.q * std::pow(std::abs(dt), 3) / 3};
  }
  double cost(double t, const Measurement& z) const {
    Innovation a = innovation(t, z[0]), b = innovation(t, z[1]);
    return a.residual * a.residual / a.S + b.residual * b.residual / b.S;
  }
  void update(double t, const Measurement& z) {
    double dt = std::max(t - time, 0.0), q = settings.q;
    for (int i : {0, 1}) {  // x = F x and P = F P F' + Q
      x[i] += dt * x[i + 2];
      for (int j = 0; j < 4; j++) P[i][j] += dt * P[i + 2][j];
      for (Vector& row : P) row[i] += dt * row[i + 2];
    }
    for (int i : {0, 1}) P[i][i] += q * dt * dt * dt / 3, P[i + 2][i] = P[i][i + 2] += q * dt * dt / 2, P[i + 2][i + 2] += q * dt;
    time = std::max(time, t), hits++;
    for (const Distance& m : z) {  // one value at a time needs no matrix inverse
      auto [Ph, residual, S] = innovation(t, m);
      for (int i = 0; i < 4; i++) x[i] += Ph[i] * residual / S;
      for (int i = 0; i < 16; i++) P[i / 4][i % 4] -= Ph[i / 4] * Ph[i % 4] / S;
    }
  }
};

int main() {
  std::map<std::string, Json> sensors;
  std::vector<Track> tracks;
  int births = 0;
  std::ios::sync_with_stdio(false);
  std::cout.precision(17);
  for (std::string line; std::getline(std::cin, line);) {
    const Json message = Json::parse(line);
    if (message["type"].text == "start") {  // one process serves many runs, so forget everything
      const Json& given = message["settings"];
      settings = {given("q"), given("pointSigma"), given("gate"), given("confirmHits"), given("coastSeconds")};
      sensors.clear(), tracks.clear(), births = 0;
      for (const Json& sensor : message["rig"]["sensors"].items) sensors[sensor["id"].text] = sensor;
    } else if (message["type"].text == "scan") {
      double t = message("time");
      std::vector<Measurement> free;
      for (const Json& d : message["detections"].items)
        free.push_back(measure(sensors.at(message["sensor"].text), message["pose"], d, settings.pointSigma));
      auto isLost = [&](const Track& track) { return t - track.time >= settings.coastSeconds * (track.confirmed() ? 1 : 0.4); };
      tracks.erase(std::remove_if(tracks.begin(), tracks.end(), isLost), tracks.end());
      std::sort(tracks.begin(), tracks.end(), [](auto& a, auto& b) { return a.hits != b.hits ? a.hits > b.hits : a.id < b.id; });
      for (Track& track : tracks) {  // the oldest chooses first
        auto best = std::min_element(free.begin(), free.end(), [&](auto& a, auto& b) { return track.cost(t, a) < track.cost(t, b); });
        if (best != free.end() && track.cost(t, *best) < settings.gate * settings.gate) track.update(t, *best), free.erase(best);
      }
      for (const Measurement& z : free) tracks.emplace_back(++births, t, z);
    } else if (message["type"].text == "tracks") {
      const char* comma = "";
      std::cout << "{\"tracks\":[";
      for (const Track& track : tracks) {
        auto [x, y, vx, vy] = track.x;
        if (double dt = message("time") - track.time; track.confirmed() && dt < settings.coastSeconds)
          std::cout << std::exchange(comma, ",") << "{\"id\":" << track.id << ",\"x\":" << x + dt * vx << ",\"y\":" << y + dt * vy
                    << ",\"vx\":" << vx << ",\"vy\":" << vy << "}";
      }
      std::cout << "]}" << std::endl;  // endl flushes, without which fusim waits in vain; log to std::cerr
    }
  }
}
