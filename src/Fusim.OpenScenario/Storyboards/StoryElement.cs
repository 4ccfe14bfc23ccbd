using Fusim.OpenScenario.Actions;
using Fusim.OpenScenario.Conditions;

namespace Fusim.OpenScenario.Storyboards;

internal enum ElementType
{
    Story,
    Act,
    ManeuverGroup,
    Maneuver,
    Event,
    Action,
}

/// <summary>The states of a storyboard's element, and the transitions between them.</summary>
internal enum ElementState
{
    StartTransition,
    EndTransition,
    StopTransition,
    SkipTransition,
    StandbyState,
    RunningState,
    CompleteState,
}

internal enum Priority
{
    Parallel,
    Override,
    Overwrite,
    Skip,
}

/// <summary>A story, act, manoeuvre group, manoeuvre, event or action, with the standard's machine of states.</summary>
internal sealed class StoryElement(ElementType type, string name, StoryElement? parent, Func<int> clock)
{
    private readonly (int Count, int Tick)[] transitions = new (int, int)[4];
    private List<Activity> activities = [];
    private int runs;

    public ElementType Type => type;

    public string Name => name;

    public StoryElement? Parent => parent;

    public List<StoryElement> Children { get; } = [];

    /// <summary>Null until its parent runs.</summary>
    public ElementState? State { get; private set; }

    /// <summary>Without one it starts with its parent.</summary>
    public Trigger? StartTrigger { get; set; }

    public Trigger? StopTrigger { get; set; }

    public int MostRuns { get; set; } = 1;

    public Priority Priority { get; set; }

    /// <summary>An action's work. It gives what goes on after this step.</summary>
    public Func<List<Activity>>? Perform { get; set; }

    /// <summary>How often it has made a transition, and the last step in which it did.</summary>
    public (int Count, int Tick) Made(ElementState transition) => transitions[(int)transition];

    public void StandBy()
    {
        (State, runs) = (ElementState.StandbyState, 0);
        StartTrigger?.Reset();
        StopTrigger?.Reset();
    }

    /// <summary>Tests the triggers, from here down.</summary>
    public void Update()
    {
        if (State is not (ElementState.StandbyState or ElementState.RunningState))
            return;
        if (StopTrigger?.Fires() == true)
            Stop();
        if (State == ElementState.StandbyState && (StartTrigger?.Fires() ?? true))
            Start();
        if (State != ElementState.RunningState)
            return;
        foreach (var child in Children)
            child.Update();
        EndIfDone();
    }

    /// <summary>Ends what the last step has finished, from the bottom up, so that every trigger of this step sees it.</summary>
    public void Conclude()
    {
        if (State != ElementState.RunningState)
            return;
        foreach (var child in Children)
            child.Conclude();
        EndIfDone();
    }

    private void Start()
    {
        var rivals = Priority == Priority.Parallel ? [] : parent!.Children.FindAll(other => other.State == ElementState.RunningState);
        if (Priority == Priority.Skip && rivals.Count > 0)
        {
            Make(ElementState.SkipTransition, ElementState.StandbyState);
            return;
        }

        rivals.ForEach(rival => rival.Stop());
        runs++;
        Make(ElementState.StartTransition, ElementState.RunningState);
        Children.ForEach(child => child.StandBy());
        activities = Perform?.Invoke() ?? [];
    }

    private void EndIfDone()
    {
        if (activities.Exists(static one => one.IsRunning) || Children.Exists(static child => child.State != ElementState.CompleteState))
            return;
        Make(
            activities.Exists(static one => one.WasStopped) ? ElementState.StopTransition : ElementState.EndTransition,
            runs < MostRuns ? ElementState.StandbyState : ElementState.CompleteState);
        if (State == ElementState.StandbyState)
            StartTrigger?.Reset();
    }

    private void Stop()
    {
        if (State == ElementState.CompleteState)
            return;
        Children.ForEach(child => child.Stop());
        activities.ForEach(activity => activity.Stop());
        Make(ElementState.StopTransition, ElementState.CompleteState);
    }

    private void Make(ElementState transition, ElementState next) =>
        (transitions[(int)transition], State) = ((Made(transition).Count + 1, clock()), next);
}
