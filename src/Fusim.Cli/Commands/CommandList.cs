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
        new Command("import", "Bring in ROS 2, KITTI, nuScenes, OpenSCENARIO, OSI or Udacity data.")
        {
            new ImportRosCommand(), new ImportKittiCommand(), new ImportNuScenesCommand(), new ImportOsiCommand(),
            new ImportUdacityCommand(), new ImportXoscCommand(),
        },
        new Command("export", "Write tracks for Foxglove, KITTI, nuScenes or OSI.")
        {
            new ExportMcapCommand(), new ExportKittiCommand(), new ExportNuScenesCommand(), new ExportOsiCommand(),
        },
        new CoverageCommand(),
        new FitCommand(),
        new GridCommand(),
        new ListCommand(),
        new InitCommand(),
    ];
}
