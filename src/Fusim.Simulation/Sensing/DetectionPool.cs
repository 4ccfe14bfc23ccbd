using Fusim.Fusion;

namespace Fusim.Simulation.Sensing;

/// <summary>Storage for the detections of a whole run, which the next run uses again.</summary>
internal sealed class DetectionPool
{
    private const int BlockLength = 1024;

    /// <summary>A longer scan gets an array of its own, so that little of a block is wasted.</summary>
    private const int LongestScan = BlockLength / 4;

    private readonly List<Detection[]> blocks = [];
    private Memory<Detection> free;
    private int blocksInUse;

    /// <summary>Room for one scan. It may hold detections of an earlier run.</summary>
    public Memory<Detection> Take(int count)
    {
        if (count > LongestScan)
            return new Detection[count];
        if (count > free.Length)
        {
            if (blocksInUse == blocks.Count)
                blocks.Add(new Detection[BlockLength]);
            free = blocks[blocksInUse++];
        }

        var taken = free[..count];
        free = free[count..];
        return taken;
    }

    /// <summary>Takes back all that was given out.</summary>
    public void Reset() => (free, blocksInUse) = (default, 0);
}
