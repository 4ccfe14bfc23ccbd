using Fusim.Formats.Recordings;
using Fusim.Formats.Recordings.Geo;
using Fusim.Formats.Ros.Frames;
using Fusim.Fusion;

namespace Fusim.Formats.Ros.Import;

/// <summary>The vehicle of a bag: its frame, and how that moves in the world's.</summary>
/// <param name="Frame">The one that mounts are given in.</param>
/// <param name="World">The frame of its poses; null if they are in none of the bag's.</param>
/// <param name="States">In order of time; empty for a rig that stands.</param>
/// <param name="Source">Where they came from.</param>
internal sealed record BagEgo(string Frame, string? World, IEnumerable<EgoState> States, EgoSource Source)
{
    /// <summary>A frame's pose in the ego frame; null unless it is fixed to the vehicle.</summary>
    public Pose3D? MountOf(string frame, TransformTree tree) =>
        frame != Frame && (frame == World || TransformTree.IsWorld(frame)) ? null : tree.Path(frame, Frame)?.Fixed;

    /// <summary>Metres from the ground up to the ego frame. By ROS's convention base_footprint lies on the ground.</summary>
    public double Clearance(TransformTree tree) =>
        -tree.Frames.Where(frame => TransformTree.LastPart(frame) == "base_footprint")
            .Select(frame => MountOf(frame, tree)?.Position.Z).FirstOrDefault(height => height is not null) ?? 0;
}
