using System.CommandLine;
using Fusim.Cli.Frame;
using Fusim.Formats;
using Fusim.Studies;

namespace Fusim.Cli.Commands;

internal sealed class MergeCommand : FusimCommand
{
    private readonly StudyFlags study;
    private readonly Argument<string[]> shards;

    public MergeCommand()
        : base(
            "merge",
            "Write a study's tables and page from the runs of its shards.",
            "fusim merge my-study.json --out out/my",
            "fusim merge my-study.json shard-1 shard-2 --out out/my")
    {
        study = new StudyFlags(this);
        shards = AddArgument<string[]>("SHARD_DIR", "The shards' folders, where they did not all write to --out.");
    }

    protected override int Run(ParseResult args, Terminal terminal)
    {
        string[] folders = args.GetValue(shards) ?? [];
        if (folders.FirstOrDefault(folder => Journal.FilesIn(folder).Length == 0) is { } empty)
            throw new InputException(empty, "there are no runs here. Name a folder that 'fusim study --shard' wrote.");

        var plan = study.Plan(args, terminal);
        using var taken = study.TakeFolder(args, plan);
        return Interruption.Guard(terminal, "Stopped. The runs are kept.", cancellation =>
            study.Finish(args, terminal, plan, folders, cancellation));
    }
}
