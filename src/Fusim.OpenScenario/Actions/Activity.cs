using Fusim.OpenScenario.Motion;

namespace Fusim.OpenScenario.Actions;

/// <summary>What an action steers. Only one action at a time steers an entity in each.</summary>
[Flags]
internal enum Domain
{
    Longitudinal = 1,
    Lateral = 2,
    Both = Longitudinal | Lateral,
}

/// <summary>An action that takes time, as one entity carries it out.</summary>
internal abstract class Activity
{
    public Entity? Entity { get; set; }

    public Domain Domain { get; set; }

    public bool IsRunning { get; private set; } = true;

    /// <summary>Whether it was cut short, and did not reach its goal.</summary>
    public bool WasStopped { get; private set; }

    /// <summary>Whether time alone brings it to its end, even if nothing moves meanwhile.</summary>
    public virtual bool EndsByTheClock => false;

    /// <summary>Sets the speed, or the drift, of the step that follows.</summary>
    public virtual void BeforeMove()
    {
    }

    /// <summary>Looks at where the step has brought everything.</summary>
    public virtual void AfterMove()
    {
    }

    public void Stop()
    {
        WasStopped |= IsRunning;
        Finish();
    }

    protected void Finish()
    {
        if (!IsRunning)
            return;
        IsRunning = false;
        Release();
    }

    protected virtual void Release()
    {
    }
}
