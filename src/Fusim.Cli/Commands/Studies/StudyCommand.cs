using System.CommandLine;
using System.Text.Json.Nodes;
using Fusim.Cli.Frame;
using Fusim.Formats;
using Fusim.Studies;

namespace Fusim.Cli.Commands;

internal sealed class StudyCommand : FusimCommand
{
    private readonly StudyFlags study;
    private readonly Option<int?> jobs = StudyOptions.Jobs();
    private readonly Option<bool> restart = new("--restart") { Description = "Discard the runs that the folder holds." };
    private readonly Option<string?> shard = new("--shard")
    {
        Description = "Run only part I of N, from 1; then use 'fusim merge'.",
        HelpName = "I/N",
    };
    private readonly SlurmFlags slurm;

    public StudyCommand()
        : base(
            "study",
            "Run scenarios, trackers and parameters over many seeds. The same command goes on after an interruption.",
            "fusim study scenarios/studies/dropout.json --out out/dropout",
            "fusim study my-study.json --out out/my --jobs 4 --parquet --junit out/junit.xml",
            "fusim study my-study.json --out out/my --executor slurm --partition cpu --time 0:30:00",
            "fusim study my-study.json --out out/my --shard 2/8")
    {
        study = new StudyFlags(this);
        Add(jobs);
        Add(restart);
        Add(shard);
        slurm = new SlurmFlags(this);
    }

    protected override int Run(ParseResult args, Terminal terminal)
    {
        string folder = study.Folder(args);
        var cluster = slurm.Get(args, study.Words(args), args.GetValue(jobs));
        var part = ChosenShard(args, cluster is not null);
        var plan = study.Plan(args, terminal);
        foreach (var tracker in plan.Trackers)
            TrackerPrograms.Announce(tracker.File, terminal, isHere: cluster is null);
        using var taken = part is null ? study.TakeFolder(args, plan) : null;
        if (args.GetValue(restart))
            Journal.Delete(folder);

        return Interruption.Guard(terminal, "Stopped. The finished runs are kept, and the same command goes on from them.", cancellation =>
        {
            using (var bar = new ProgressBar(terminal, "runs"))
            {
                if (cluster is null)
                    new LocalExecutor(plan, args.JobCount(jobs), bar, cancellation) { Tell = bar.Say }.Run(folder, part ?? Shard.Whole);
                else
                    new SlurmExecutor(plan, cluster, bar, bar.Say).Run(folder, cancellation);
            }

            if (part is null)
                return study.Finish(args, terminal, plan, [], cancellation);

            terminal.Line($"Shard {part} is done. When all are, 'fusim merge' writes the tables.");
            terminal.Result(new JsonObject { ["shard"] = part.Value.Number, ["shards"] = part.Value.Count });
            return ExitStatus.Done;
        });
    }

    private Shard? ChosenShard(ParseResult args, bool onCluster)
    {
        if (args.GetValue(shard) is not { } text)
            return null;
        if (onCluster)
            throw new InputException("--shard", "Slurm's executor makes its own shards. Leave out one of the two options.");
        if (args.GetValue(restart))
            throw new InputException(
                "--shard", "with --restart each shard would discard the others' runs. Choose an empty folder instead.");
        return Shard.Parse(text)
            ?? throw new InputException(
                $"--shard {text}", $"write it as I/N, with I from 1 to N and N at most {Figure.Count(Shard.Most)}, such as 2/8.");
    }
}
