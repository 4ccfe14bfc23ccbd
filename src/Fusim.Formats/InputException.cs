using Fusim.Formats.Text;
using Fusim.Fusion;

namespace Fusim.Formats;

/// <summary>A file or argument that cannot be used. The message is one line that names the place and the cure.</summary>
public sealed class InputException : Exception
{
    /// <summary>A fault of a whole file or argument.</summary>
    /// <param name="file">The file, or the argument as it was typed.</param>
    /// <param name="problem">What is wrong, and the cure.</param>
    public InputException(string file, string problem)
        : base(PlainText.OneLine($"{file}: {problem}")) => (File, Problem) = (file, problem);

    /// <summary>A fault in one line of a file, counted from 1.</summary>
    public InputException(string file, long line, string problem)
        : base(PlainText.OneLine($"{file}, line {line}: {problem}")) => (File, Line, Problem) = (file, line, problem);

    /// <summary>A fault at a JSON path such as <c>sensors[1].rateHz</c>.</summary>
    public InputException(string file, string jsonPath, string problem)
        : base(PlainText.OneLine(jsonPath.Length == 0 ? $"{file}: {problem}" : $"{file}: {jsonPath}: {problem}")) =>
        (File, JsonPath, Problem) = (file, jsonPath, problem);

    /// <summary>The file, or the argument as it was typed.</summary>
    public string File { get; }

    /// <summary>The line, counted from 1, where one is at fault.</summary>
    public long? Line { get; }

    /// <summary>The JSON path, where one is at fault.</summary>
    public string? JsonPath { get; }

    /// <summary>What is wrong, and the cure.</summary>
    public string Problem { get; }

    /// <summary>Runs a check of settings, and adds the file's name to what it throws.</summary>
    internal static void Guard(string file, Action check) => Guard(file, () =>
    {
        check();
        return true;
    });

    /// <inheritdoc cref="Guard(string, Action)"/>
    internal static T Guard<T>(string file, Func<T> make)
    {
        try
        {
            return make();
        }
        catch (SettingException error)
        {
            throw new InputException(file, error.Path, error.Problem);
        }
    }
}
