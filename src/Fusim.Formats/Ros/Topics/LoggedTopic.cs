using Fusim.Formats.Ros.Bags;
using Fusim.Formats.Ros.Messages;
using Fusim.Fusion;

namespace Fusim.Formats.Ros.Topics;

/// <summary>A topic of a bag: what became of it and, if it is of a known type, its messages.</summary>
internal sealed class LoggedTopic(BagTopic declared, string bag, Definitions definitions, ReadOptions options) : IDisposable
{
    private Spool? spool;
    private MessageType? layout;
    private bool skipsTold;

    public string Name => declared.Name;

    public string Type => MessageType.ShortName(declared.Type);

    public TopicKind Kind { get; } = declared.Encoding == "cdr" ? KnownTypes.KindOf(declared.Type) : TopicKind.Other;

    public long Count { get; set; }

    public bool HasMessages => spool is not null;

    /// <summary>Whether anything in the recording came from it.</summary>
    public bool Taken { get; private set; }

    /// <summary>What it was taken as, or why it was not.</summary>
    public string? Outcome { get; private set; }

    public void Take(string use) => (Outcome, Taken) = (Taken && Outcome != use ? $"{Outcome}; {use}" : use, true);

    /// <summary>The first reason stands.</summary>
    public void PassOver(string why) => Outcome ??= why;

    public void Add(long logTime, ReadOnlySpan<byte> data)
    {
        Count++;
        (spool ??= new Spool()).Add(logTime, data);
    }

    /// <summary>The value of each message, with its log time. One that cannot be used is refused or, on request, passed over.</summary>
    /// <param name="parse">Throws an <see cref="InvalidDataException"/> for such a message.</param>
    public IEnumerable<T> Read<T>(Func<RosValue, Timestamp, T> parse)
    {
        layout ??= Layout();
        long number = 0, skipped = 0;
        string? first = null;
        foreach (var (logTime, data) in spool?.Read() ?? [])
        {
            T value;
            try
            {
                number++;
                if (logTime is < 0 or > FileLimits.TimeNanoseconds)
                    throw new InvalidDataException("its log time is out of range");
                value = parse(CdrReader.Decode(layout, data.Span), new Timestamp(logTime));
            }
            catch (InvalidDataException error)
            {
                first ??= $"message {number}: {error.Message}";
                if (!options.SkipBadRows || ++skipped == Count)
                    throw Error($"{first}. {Cure(number)}");
                continue;
            }

            yield return value;
        }

        if (first is not null && !skipsTold)
            options.Warn?.Invoke($"{bag}: {Name}: skipped {skipped} of {Count} messages, the first being {first}.");
        skipsTold |= first is not null;
    }

    public InputException Error(string problem) => new(bag, $"{Name}: {problem}");

    public void Dispose() => spool?.Dispose();

    private string Cure(long number) => (number == 1 || options.SkipBadRows) && !Definitions.AreIn(declared)
        ? $"The bag has no definition of {Type}, so that of ROS 2 Humble was tried. Give your own .msg files with --definitions DIR, " +
            "or leave the topic out with --exclude."
        : $"Leave the topic out with --exclude{(options.SkipBadRows ? "" : ", or pass --skip-bad-rows")}.";

    private MessageType Layout()
    {
        try
        {
            return definitions.Of(declared);
        }
        catch (InvalidDataException error)
        {
            throw Error($"{error.Message}. Leave the topic out with --exclude, or give the missing .msg files with --definitions DIR.");
        }
    }
}
