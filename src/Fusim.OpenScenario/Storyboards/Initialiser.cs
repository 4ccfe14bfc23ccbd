using Fusim.OpenScenario.Actions;
using Fusim.OpenScenario.Motion;
using Fusim.OpenScenario.Playing;

namespace Fusim.OpenScenario.Storyboards;

/// <summary>
/// Runs the actions of Init. They all happen at once, whatever their order in the file, so speeds and places come before
/// what depends on them. An action that refers to another entity waits for that one's.
/// </summary>
internal static class Initialiser
{
    public static void Run(Node actions, Play play)
    {
        Node[] globals = [.. actions.All("GlobalAction").Select(ActionStarter.Unwrap)];
        var pending = actions.All("Private")
            .SelectMany(block => play.Entities.Several(block).SelectMany(entity => block.Children.Select(one => Job.Of(one, entity))))
            .Concat(globals.Where(Adds).Select(global => Job.Of(global, play.Entities.One(global))))
            .OrderBy(job => job.Rank)
            .ToList();
        while (pending.Count > 0)
        {
            var job = pending.Find(one => IsReady(one, pending, play)) ?? pending[0];
            pending.Remove(job);
            if (Adds(job.Action))
                ActionStarter.RunGlobal(job.Action, play);
            else
                ActionStarter.StartPrivate(job.Action, job.Entity, play);
        }

        foreach (var global in globals.Where(global => !Adds(global)))
            ActionStarter.RunGlobal(global, play);
    }

    private static bool Adds(Node action) => action.Element.Child("AddEntityAction") is not null;

    private static bool IsReady(Job job, List<Job> pending, Play play)
    {
        play.Spend(pending.Count, job.Action.Element);
        return !pending.Exists(other => other.Entity == job.Entity
            ? other.Rank < job.Rank
            : job.Refers.Contains(other.Entity.Name) && (job.Rank == Rank.Speed ? other.SetsSpeed : other.Rank < Rank.Rest));
    }

    private enum Rank
    {
        Speed,
        Place,
        Trajectory,
        Route,
        Rest,
    }

    private sealed record Job(Node Action, Entity Entity, Rank Rank, HashSet<string> Refers)
    {
        public bool SetsSpeed => Rank == Rank.Speed || Action.Element.Child("TimeReference")?.Child("Timing") is not null;

        public static Job Of(Node wrapped, Entity entity)
        {
            var action = ActionStarter.Unwrap(wrapped);
            var rank = action.Name switch
            {
                "SpeedAction" or "SpeedProfileAction" => Rank.Speed,
                "TeleportAction" or "EntityAction" => Rank.Place,
                "FollowTrajectoryAction" => Rank.Trajectory,
                "AssignRouteAction" or "AcquirePositionAction" => Rank.Route,
                _ => Rank.Rest,
            };
            return new(action, entity, rank, [.. Referred(action)]);
        }

        private static IEnumerable<string> Referred(Node node) => node.Name is "ControllerAction" or "AppearanceAction"
            ? []
            : ((string?[])[node.OptionalText("entityRef"), node.OptionalText("masterEntityRef")]).OfType<string>()
                .Concat(node.Children.SelectMany(Referred));
    }
}
