namespace Fusim.Cli.Tests;

[Platform("Linux")]
public class InterruptionTests
{
    [Test, Category("Long")]
    public void Two_jobs_killed_and_interrupted_give_the_bytes_of_one_job_left_alone()
    {
        using var study = new LongStudy();
        Cli Stop(string signal)
        {
            long before = study.SavedBytes;
            using var fusim = Executable.Fusim([.. study.Command, "--jobs", "2"]);
            fusim.WaitUntil(() => study.SavedBytes > before + 20_000);
            fusim.Signal(signal);
            return fusim.Finish();
        }

        Assert.That(Stop("KILL").Status, Is.EqualTo(137));
        var interrupted = Stop("INT");
        Assert.That(interrupted.Status, Is.EqualTo(130));
        Assert.That(interrupted.Error, Does.Contain("Going on from").And.Contain("The finished runs are kept"));
        Assert.That(Path.Combine(study.Out, "runs.csv"), Does.Not.Exist);

        using var last = Executable.Fusim([.. study.Command, "--jobs", "2"]);
        Assert.That(last.Finish().Status, Is.Zero);
        study.AssertUndisturbed();
    }
}
