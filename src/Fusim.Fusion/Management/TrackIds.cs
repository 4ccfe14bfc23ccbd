using Fusim.Fusion.Tracks;

namespace Fusim.Fusion.Management;

/// <summary>
/// Gives confirmed tracks their ids. A replay may confirm the same objects in another order, so ids that were given out since
/// the point of rewind go back to the tracks that end up where their old owners were.
/// </summary>
/// <param name="fromBirth">Whether tentative tracks get ids too.</param>
internal sealed class TrackIds(bool fromBirth)
{
    private const double SamePlace = 3;

    private readonly Buffer<(long Id, bool Announced, double X, double Y)> given = new();
    private readonly HashSet<long> kept = new(64);
    private readonly SparseAssignment assignment = new();
    private readonly CircleIndex index = new();
    private readonly Buffer<int> near = new();
    private long last;

    public void Issue(TrackBank bank)
    {
        foreach (ref TrackRecord record in bank.Records.Span)
        {
            record.Announced |= record is { Confirmed: true, Dead: false, ArtefactScore: <= 0 };
            if (record is { Dead: false, Id: 0 } && (record.Announced || fromBirth))
                record.Id = ++last;
        }
    }

    /// <summary>Call before a rewind.</summary>
    public void Remember(TrackBank bank)
    {
        given.Clear();
        for (int track = 0; track < bank.Count; track++)
        {
            if (bank.Records[track].Id is not 0 and var id && bank.MeanOf(track) is var mean)
                given.Add() = (id, bank.Records[track].Announced, mean.X, mean.Y);
        }
    }

    /// <summary>Call when the replay has caught up.</summary>
    public void Restore(TrackBank bank)
    {
        kept.Clear();
        foreach (ref readonly TrackRecord record in bank.Records.Span)
            kept.Add(record.Id);
        int orphans = 0;
        foreach (var entry in given.Span)
        {
            if (!kept.Contains(entry.Id))
                given[orphans++] = entry;
        }

        if (orphans > 0)
            Adopt(bank, orphans);
        Issue(bank);
    }

    private void Adopt(TrackBank bank, int orphans)
    {
        (_, _, double originX, double originY) = given[0];
        index.Clear(orphans);
        for (int i = 0; i < orphans; i++)
            index.Set(i, given[i].X - originX, given[i].Y - originY, 0);
        index.Build();
        assignment.Clear(bank.Count, orphans);
        for (int track = 0; track < bank.Count; track++)
        {
            if (bank.Records[track].Id != 0)
                continue;
            Kinematics mean = bank.MeanOf(track);
            index.Query(mean.X - originX, mean.Y - originY, SamePlace, near);
            double pull = bank.Records[track].Confirmed ? 2 * SamePlace : SamePlace;
            foreach (int i in near.Span)
                assignment.Add(track, i, double.Hypot(mean.X - given[i].X, mean.Y - given[i].Y) - pull);
        }

        assignment.Solve();
        for (int i = 0; i < orphans; i++)
        {
            if (assignment.RowOf(i) is >= 0 and var track)
                (bank.Records[track].Id, bank.Records[track].Announced) = (given[i].Id, given[i].Announced);
        }
    }
}
