using Fusim.OpenScenario.Roads;

namespace Fusim.OpenScenario.Motion;

/// <summary>A place that a scenario names.</summary>
/// <param name="Position">On the map.</param>
/// <param name="Heading">Radians.</param>
/// <param name="IsHeadingGiven">Whether the scenario states the heading, and it is no default.</param>
/// <param name="OnRoad">Its road coordinates, if it was given in such.</param>
/// <param name="Lane">Its lane, if one was named. An offset may take it out of that lane.</param>
internal readonly record struct Location(Vec Position, double Heading, bool IsHeadingGiven, RoadPoint? OnRoad = null, int? Lane = null);
