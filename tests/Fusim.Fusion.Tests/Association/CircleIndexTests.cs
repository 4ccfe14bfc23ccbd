using Fusim.Fusion.Numerics;

namespace Fusim.Fusion.Tests.Association;

public class CircleIndexTests
{
    [Test]
    public void Finds_what_a_search_of_all_circles_finds([Values(0, 1, 65, 160, 161, 3000)] int count, [Values(1, 300)] double height)
    {
        var (random, index, found) = (new Random(count), new CircleIndex(), new Buffer<int>());
        (double X, double Y, double Radius) Draw() => (
            (random.NextDouble() - 0.5) * (random.Next(50) == 0 ? 5000 : 300),
            random.NextDouble() * height,
            random.NextDouble() * (random.Next(20) == 0 ? 80 : 2));
        var circles = Enumerable.Range(0, count).Select(_ => Draw()).ToArray();
        index.Clear(count);
        for (int i = 0; i < count; i++)
            index.Set(i, circles[i].X, circles[i].Y, circles[i].Radius);
        index.Build();

        for (int query = 0; query < 200; query++)
        {
            var (x, y, radius) = Draw();
            index.Query(x, y, radius, found);
            double Gap(int i) => double.Hypot(circles[i].X - x, circles[i].Y - y) - circles[i].Radius - radius;
            int[] hits = [.. found.Span.ToArray().Order()];
            Assert.That(hits.Where(i => Gap(i) <= 0), Is.EqualTo(Enumerable.Range(0, count).Where(i => Gap(i) <= 0)));
            Assert.That(hits.Select(Gap), Is.All.LessThan(0.02));
        }

        index.Query(0, 0, double.PositiveInfinity, found);
        Assert.That(found.Count, Is.EqualTo(count));
    }
}
