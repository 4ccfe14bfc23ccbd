using System.CommandLine;
using System.CommandLine.Help;
using System.Globalization;
using Fusim.Cli.Commands;
using Fusim.Cli.Frame;
using Fusim.Formats;
using Fusim.Formats.Text;
using Fusim.Fusion;

namespace Fusim.Cli;

/// <summary>The whole program, with its streams given, so that tests can run it in their own process.</summary>
internal static class App
{
    public static int Run(IReadOnlyList<string> args, TextWriter output, TextWriter error, bool interactive = false)
    {
        var culture = CultureInfo.CurrentCulture;
        CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
        try
        {
            return Dispatch(args.Count == 0 ? ["--help"] : args, output, error, interactive);
        }
        catch (Exception fault) when (IsRefusal(fault))
        {
            error.WriteLine($"fusim: {PlainText.OneLine(fault.Message)}");
            return ExitStatus.BadInput;
        }
        catch (OutOfMemoryException)
        {
            error.WriteLine(
                $"fusim: the {GC.GetGCMemoryInfo().TotalAvailableMemoryBytes >> 20} MB of memory that it may use are not enough. "
                + "Give it a shorter input or fewer --jobs. A point cloud must be clustered into objects first.");
            return ExitStatus.BadInput;
        }
        finally
        {
            CultureInfo.CurrentCulture = culture;
        }
    }

    public static Command CreateRoot()
    {
        var help = new HelpOption();
        help.Action = new HelpWithExamples((HelpAction)help.Action!);
        var root = new Command("fusim", "Simulate, fuse and score camera, LiDAR and radar detections.") { help, new VersionOption() };
        foreach (var command in CommandList.Create())
            root.Add(command);
        return root;
    }

    /// <summary>Bad input, or a file system that refuses the output. .NET reports a file that outgrows it as a bad argument.</summary>
    private static bool IsRefusal(Exception fault) =>
        fault is InputException or SettingException or TrackerException or IOException or UnauthorizedAccessException
        || (fault is ArgumentOutOfRangeException && fault.Message.Contains("too large for the file system", StringComparison.Ordinal));

    private static int Dispatch(IReadOnlyList<string> args, TextWriter output, TextWriter error, bool interactive)
    {
        // A file's name may start with @.
        var parsed = CreateRoot().Parse(args, new ParserConfiguration { ResponseFileTokenReplacer = null });
        if (parsed.Errors.Count > 0)
        {
            error.WriteLine($"fusim: {PlainText.OneLine(UsageError.Describe(parsed))}");
            return ExitStatus.BadInput;
        }

        return parsed.CommandResult.Command is FusimCommand command && parsed.Action == command.Action
            ? command.Execute(parsed, output, error, interactive)
            : parsed.Invoke(new InvocationConfiguration { Output = output, Error = error, EnableDefaultExceptionHandler = false });
    }
}
