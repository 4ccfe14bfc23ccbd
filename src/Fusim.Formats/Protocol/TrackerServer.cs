using System.Text.Json;
using System.Text.Json.Nodes;
using Fusim.Formats.Json;
using Fusim.Formats.Recordings;
using Fusim.Formats.Settings;
using Fusim.Fusion;

namespace Fusim.Formats.Protocol;

/// <summary>The tracker's end of the line protocol.</summary>
/// <param name="file">The tracker.</param>
/// <param name="changes">Made in every run, before the settings that its start message has.</param>
/// <param name="warn">Told of keys that are passed over.</param>
internal sealed class TrackerServer(TrackerFile file, IReadOnlyList<Override> changes, Action<string> warn) : IDisposable
{
    private const string Input = "standard input";

    private readonly HashSet<string> warned = [];
    private readonly List<Track> tracks = [];
    private Run? run;
    private long lineNumber;

    /// <summary>Serves runs until the input ends.</summary>
    /// <exception cref="InputException">A line cannot be used.</exception>
    public void Serve(Stream input, Stream output)
    {
        var lines = new LineBuffer();
        byte[] block = new byte[1 << 16];
        for (int count = 1; count > 0;)
        {
            count = input.Read(block);
            lines.Append(count > 0 ? block.AsSpan(0, count) : "\n"u8);
            while (lines.Take() is { } line)
                Take(line, output);
            if (lines.IsFull)
                throw new InputException(Input, lineNumber + 1, $"it is longer than {LineBuffer.Limit >> 20} MB. End each with \\n.");
        }
    }

    public void Dispose() => run?.Dispose();

    private void Take(byte[] line, Stream output)
    {
        lineNumber++;
        try
        {
            Message.Read(line, message => Handle(message, output));
        }
        catch (Exception error) when (error is InputException or ArgumentException or SettingException)
        {
            string problem = error is InputException { JsonPath: null } input ? input.Problem : error.Message;
            throw new InputException(Input, lineNumber, $"{problem} The line: {Message.Quote(line)}");
        }
    }

    /// <summary>False for a message of a type that is passed over.</summary>
    private bool Handle(JsonElement message, Stream output)
    {
        Run Started() => run ?? throw Message.Refusal("no run has begun. Send a \"start\" message with the rig first.");
        switch (message.Member("type")?.ToString())
        {
            case Message.Start:
                Start(message);
                return true;
            case Message.Ego:
                Started().Tracker.AddEgo(Started().Reader.Ego(message));
                return true;
            case Message.Scan:
                Started().Tracker.AddScan(Started().Reader.Scan(message));
                return true;
            case Message.Tracks:
                Answer(Started(), message, output);
                return true;
            case null:
                throw Message.Refusal("it needs a \"type\": start, ego, scan or tracks.");
            case var other:
                WarnOnce($"messages of the type {Text.PlainText.Quote(other)} are passed over.");
                return false;
        }
    }

    private void Start(JsonElement message)
    {
        if (message.Member("protocol") is { } version && version.ToString() != $"{Message.Protocol}")
            throw Message.Refusal($"this fusim speaks protocol {Message.Protocol}, not {version}.");
        var rig = ReadRig(message.Member("rig") ?? throw Message.Refusal("it needs a \"rig\", as rig.json has it."));
        Override[] tentative = message.IsSet("tentative") ? [TrackerSetup.WithTentative] : [];
        var setup = file.Prepare([.. changes, .. tentative, .. ReadSettings(message.Member("settings"))]);
        run?.Dispose();
        run = null;
        run = new Run(setup.Start(rig), new RequestReader(rig), new MessageWriter(rig));
    }

    private void Answer(Run current, JsonElement message, Stream output)
    {
        var time = current.Reader.Time(message);
        bool hasEnded = message.IsSet("ended");
        current.Tracker.SetEnded(hasEnded);
        current.Tracker.GetTracks(time, tracks);
        current.Writer.Answer(new TrackFrame(time, tracks), hasEnded || message.IsSet("health") ? current.Tracker.GetHealth() : null);
        output.Write(current.Writer.Written.Span);
        output.Flush();
        current.Writer.Clear();
    }

    private Rig ReadRig(JsonElement element)
    {
        const string Source = "rig";
        var given = JsonInput.Parse(element.GetRawText(), Source);
        var rig = JsonInput.BindResult(given, RigFile.Type, Source);
        try
        {
            new JsonChecker(Source).Check(given, RigFile.Type, "");
        }
        catch (InputException unknown)
        {
            WarnOnce($"a key is passed over: {unknown.Message}");
        }

        RigFile.Check(rig, Source);
        foreach (string warning in RigFile.Warnings(rig.Sensors))
            WarnOnce($"{Source}: {warning}");
        return rig;
    }

    /// <summary>A start message's settings are keys of the tracker's own file.</summary>
    private IEnumerable<Override> ReadSettings(JsonElement? element)
    {
        foreach (var (key, value) in element is { } given ? JsonInput.Parse(given.GetRawText(), "settings") : new JsonObject())
        {
            string path = file.Own is null ? key : $"{OwnTracker.SettingsKey}.{key}";
            if (file.Own is not null || Text.Spelling.Find(key, TrackerFile.Type.Properties.Select(known => known.Name)) is not null)
                yield return new Override($"tracker.{path}", value?.ToJsonString() ?? "null") { Source = "settings" };
            else
                WarnOnce($"the tracker has no setting {Text.PlainText.Quote(key)}, so it is passed over.");
        }
    }

    private void WarnOnce(string text)
    {
        const int MostWarnings = 100;
        if (warned.Count < MostWarnings && warned.Add(text))
            warn(FormattableString.Invariant($"{Input}, line {lineNumber}: {text}"));
    }

    private sealed record Run(ITracker Tracker, RequestReader Reader, MessageWriter Writer) : IDisposable
    {
        public void Dispose()
        {
            (Tracker as IDisposable)?.Dispose();
            Writer.Dispose();
        }
    }
}
