using System.Text.Json;
using Fusim.Formats.Json;
using Fusim.Formats.Results;
using Fusim.Fusion;

namespace Fusim.Formats.Protocol;

/// <summary>Reads the lines that a tracker program prints.</summary>
internal sealed class AnswerReader(Rig rig)
{
    /// <summary>Seconds by which a time may be off after it has been printed with few digits.</summary>
    private const double TimeTolerance = 5e-4;

    private readonly JsonRows<Track> rows = new(row => new TrackColumns(row, rig, readsMotion: true).Read);

    /// <summary>The last that an answer had.</summary>
    public HealthReport Health { get; private set; } = new();

    /// <summary>Whether a line is an answer. Blank lines, and messages of other types, are not.</summary>
    /// <exception cref="InputException">The line is no message.</exception>
    public static bool IsAnswer(byte[] line) => Message.Read(line, IsAnswer);

    /// <summary>Fills the list from a line, if that is an answer.</summary>
    /// <exception cref="InputException">The line is no message, or its tracks cannot be used.</exception>
    public bool TryRead(byte[] line, Timestamp asked, List<Track> tracks) => Message.Read(line, message =>
    {
        if (!IsAnswer(message))
            return false;
        CheckTime(message, asked);
        tracks.Clear();
        rows.ReadAll(message, Message.Tracks, tracks);
        if (TrackRules.SortAndCheck(tracks) is { } problem)
            throw Message.Refusal(problem);
        if (message.Member("health") is { ValueKind: JsonValueKind.Object } health)
            Health = ReadHealth(health);
        return true;
    });

    private static bool IsAnswer(JsonElement message) => message.Member("type") is not { } type || type.ToString() == Message.Tracks;

    // The time is optional, and shows at once when a program is out of step. C's %g and a float keep only six digits of it.
    private static void CheckTime(JsonElement message, Timestamp asked)
    {
        if (message.Member("time") is { ValueKind: JsonValueKind.Number } time && time.TryGetDouble(out double seconds)
            && Math.Abs(seconds - asked.Seconds) > TimeTolerance + (1e-5 * Math.Abs(seconds)))
            throw Message.Refusal($"it is for the time {time}, which was not asked. Answer each \"tracks\" message once, and no other.");
    }

    private static HealthReport ReadHealth(JsonElement health)
    {
        var type = JsonFormat.Of<HealthReport>(FormatsJson.Default);
        try
        {
            var node = JsonInput.ParseValue(health.GetRawText(), "health");
            return JsonInput.BindResult(node, type, "health");
        }
        catch (InputException error)
        {
            throw Message.Refusal(error.Message);
        }
    }
}
