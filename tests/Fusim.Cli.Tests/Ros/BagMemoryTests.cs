using Fusim.Formats;
using Fusim.Formats.Ros;

namespace Fusim.Cli.Tests.Ros;

[NonParallelizable]
public class BagMemoryTests
{
    [Test]
    public void A_bag_ten_times_as_long_holds_no_more_memory([Values] bool sqlite)
    {
        HeldWhileReading(20, sqlite);

        // The long bag has over 3 MB of messages, and its scans alone would take 1 MB.
        Assert.That(HeldWhileReading(2500, sqlite) - HeldWhileReading(250, sqlite), Is.LessThan(300_000));
    }

    /// <summary>The bytes that an import keeps alive at its last scan.</summary>
    private static long HeldWhileReading(int steps, bool sqlite)
    {
        using var bag = TestBag.OfDrive(steps);
        string path = sqlite ? bag.SaveSqlite() : bag.SaveMcap(chunkBytes: 1 << 16);
        long before = GC.GetTotalMemory(forceFullCollection: true);
        using var import = new RosImport(path, new RosOptions { Ego = "/tf" }, new ReadOptions());
        return import.Recording.Scans.Skip((3 * steps) - 2).Select(_ => GC.GetTotalMemory(forceFullCollection: true)).First() - before;
    }
}
