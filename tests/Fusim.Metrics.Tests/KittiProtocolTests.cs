using Fusim.Fusion;
using Fusim.Metrics.Kitti;

namespace Fusim.Metrics.Tests;

[DefaultFloatingPointTolerance(1e-12)]
public class KittiProtocolTests
{
    private static readonly KittiObject Car = new(0, 1, "Car", new ImageBox(100, 100, 200, 150), default);

    [Test]
    public void Similarity_is_the_overlap_of_the_boxes()
    {
        // 80 x 50 shared of 120 x 50 is 2/3, which meets thirteen thresholds.
        var counts = KittiProtocol.Count([Car], [Car with { Box = new(120, 100, 220, 150) }]);

        Assert.That((counts.Hota, counts.MeanSimilarity, counts.Mota), Is.EqualTo((13 / 19.0, 2 / 3.0, 1.0)));
    }

    [TestCase("Van", 0, 0, 0)]
    [TestCase("Car", 1, 0, 0)]
    [TestCase("Car", 0, 3, 0)]
    [TestCase("car", 0, 2, 1)]
    public void Vans_and_truncated_or_hidden_cars_are_dropped_with_their_matches(string type, int truncated, int occluded, int judged)
    {
        var counts = KittiProtocol.Count([Car with { Type = type, Truncated = truncated, Occluded = occluded }], [Car]);

        Assert.That((counts.Truth, counts.Tracks), Is.EqualTo((judged, judged)));
    }

    [TestCase(25, 0, 0)]
    [TestCase(26, 0, 1)]
    [TestCase(50, 50, 1)]
    [TestCase(50, 51, 0)]
    public void An_unmatched_result_is_false_unless_it_is_low_or_mostly_in_a_DontCare_box(int height, int covered, int falseTracks)
    {
        var region = Car with { Id = -1, Type = "DontCare", Box = new(0, 0, 100 + covered, 300) };
        var counts = KittiProtocol.Count([region, Car with { Type = "Truck" }], [Car with { Box = new(100, 100, 200, 100 + height) }]);

        Assert.That(counts.FalseTracks, Is.EqualTo(falseTracks));
    }

    [Test]
    public void A_low_result_counts_if_it_matches_and_other_classes_never_do()
    {
        var far = Car with { Box = new(0, 0, 20, 15) };
        var counts = KittiProtocol.Count([far], [far, Car with { Id = 2, Type = "Pedestrian" }]);

        Assert.That((counts.Hota, counts.Tracks), Is.EqualTo((1.0, 1)));
    }

    [TestCase("Pedestrian", 0, 1, 1)]
    [TestCase("Pedestrian", 3, 0, 0)]
    [TestCase("Person", 0, 0, 0)]
    [TestCase("Cyclist", 0, 0, 1)]
    [TestCase("Van", 0, 0, 1)]
    public void For_pedestrians_one_who_sits_takes_the_place_of_a_van(string type, int occluded, int truth, int tracks)
    {
        var counts = KittiProtocol.Count(
            [Car with { Type = type, Occluded = occluded }],
            [Car with { Type = "Pedestrian" }, Car with { Id = 2 }], KittiClass.Pedestrian);

        Assert.That((counts.Truth, counts.Tracks), Is.EqualTo((truth, tracks)));
    }

    [Test]
    public void Sequences_are_summed_as_counts_not_averaged()
    {
        KittiObject[] three = [Car, Car with { Frame = 1 }, Car with { Frame = 2 }];
        var sum = KittiProtocol.Count(three, three) + KittiProtocol.Count([Car], []);

        Assert.That((sum.DetA, sum.AssA, sum.Hota, sum.Mota, sum.Idf1), Is.EqualTo((0.75, 1.0, Math.Sqrt(0.75), 0.75, 6 / 7.0)));
    }
}
