namespace Fusim.Cli.Frame;

internal static class ExitStatus
{
    public const int Done = 0;

    /// <summary>A check or requirement failed.</summary>
    public const int Failed = 1;

    /// <summary>Bad input or usage.</summary>
    public const int BadInput = 2;
}
