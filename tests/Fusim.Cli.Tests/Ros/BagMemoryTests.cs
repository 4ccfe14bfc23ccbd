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

        // The long bag has 10 MB of messages. Held as decoded values they would take several times that.
        Assert.That(HeldWhileReading(4000, sqlite) - HeldWhileReading(400, sqlite), Is.LessThan(500_000));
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
