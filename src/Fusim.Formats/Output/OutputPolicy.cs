namespace Fusim.Formats.Output;

/// <summary>
/// What the user has allowed the running command to overwrite. It is ambient (an AsyncLocal), so no writer can forget to pass it on.
/// </summary>
/// <param name="Command">Such as <c>export osi</c>; empty for a caller of the library.</param>
/// <param name="Force">Whether <c>--force</c> was given.</param>
/// <param name="Warn">Takes a line for the user.</param>
internal sealed record OutputPolicy(string Command = "", bool Force = false, Action<string>? Warn = null)
{
    private static readonly AsyncLocal<OutputPolicy?> Ambient = new();

    public static OutputPolicy Current => Ambient.Value ?? new OutputPolicy();

    public T Apply<T>(Func<T> work)
    {
        var outer = Ambient.Value;
        Ambient.Value = this;
        try
        {
            return work();
        }
        finally
        {
            Ambient.Value = outer;
        }
    }

    /// <summary>Refuses to write to a place, unless <c>--force</c> was given.</summary>
    /// <param name="path">The file or folder.</param>
    /// <param name="problem">What would be lost, without a full stop.</param>
    public void Refuse(string path, string problem)
    {
        if (!Force)
            throw new InputException(path, $"{problem}. Write somewhere else, {(Command == "" ? "or move it away" : "or add --force")}.");
    }
}
