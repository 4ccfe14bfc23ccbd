namespace Fusim.Formats.Ros.Messages;

/// <summary>
/// A decoded value: a number, a text, an array or a message. Asking it for what it does not hold is an
/// <see cref="InvalidDataException"/>, since a bag may define a known type in its own way.
/// </summary>
internal readonly struct RosValue
{
    private readonly double number;
    private readonly object? held;
    private readonly MessageType? type;

    public RosValue(double number) => this.number = number;

    /// <param name="held">A string, or an array of numbers or of values.</param>
    /// <param name="type">For a message, whose fields the values are.</param>
    public RosValue(object held, MessageType? type = null) => (this.held, this.type) = (held, type);

    public double Number => held is null ? number : throw Unexpected("a number");

    public bool Flag => Number != 0;

    /// <summary>A number too, as older versions of some types have one for an id.</summary>
    public string Text => held as string ?? Number.ToString(System.Globalization.CultureInfo.InvariantCulture);

    public double[] Numbers => held as double[] ?? throw Unexpected("an array of numbers");

    public RosValue[] Items => type is null && held is RosValue[] items ? items : throw Unexpected("an array of messages");

    public RosValue this[string field] =>
        Find(field) ?? throw new InvalidDataException($"{type?.Name ?? "a value"} has no field '{field}'");

    /// <summary>A field that only some versions of the type have.</summary>
    public RosValue? Find(string field) => type?.IndexOf(field) is >= 0 and var place ? ((RosValue[])held!)[place] : null;

    /// <summary>An array of at least so many numbers.</summary>
    public double[] AtLeast(int count) => Numbers.Length >= count ? Numbers : throw Unexpected($"{count} numbers");

    private static InvalidDataException Unexpected(string wanted) => new($"a field does not hold {wanted}, as its usual definition has it");
}
