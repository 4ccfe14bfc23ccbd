using System.CommandLine;

namespace Fusim.Cli.Commands;

/// <summary>Every command, one to a line, in the order of the help.</summary>
internal static class CommandList
{
    public static Command[] Create() =>
    [
        new RunCommand(),
        new SimulateCommand(),
        new TrackCommand(),
        new ScoreCommand(),
        new StudyCommand(),
        new MergeCommand(),
        new TuneCommand(),
        new CheckCommand(),
        new ReportCommand(),
        new BenchCommand(),
        new ServeCommand(),
        new Command("import", "Bring in KITTI, nuScenes, OpenSCENARIO, OSI or Udacity data.")
        {
            new ImportKittiCommand(), new ImportNuScenesCommand(), new ImportOsiCommand(), new ImportUdacityCommand(),
            new ImportXoscCommand(),
        },
        new Command("export", "Write tracks for KITTI, nuScenes or OSI.")
        {
            new ExportKittiCommand(), new ExportNuScenesCommand(), new ExportOsiCommand(),
        },
        new CoverageCommand(),
        new FitCommand(),
        new GridCommand(),
        new ListCommand(),
        new InitCommand(),
    ];
}
