using Fusim.Formats.Text;
using Fusim.Metrics.NuScenes;

namespace Fusim.Formats.NuScenes;

/// <summary>Brings a tracking submission and the labels of its scenes together.</summary>
internal static class NuScenesScoring
{
    /// <summary>The scenes that the submission has any sample of, by name.</summary>
    public static Dictionary<string, ScoredScene> Read(NuScenesTables tables, string path, ReadOptions options)
    {
        var results = Submission.ReadTracks(path, tables, options);
        Scene[] scenes = [.. tables.Scenes.Where(scene => scene.KeyFrames.Exists(results.ContainsKey))];
        if (scenes.Length == 0)
            throw new InputException(path, "its results hold no sample, so there is no scene to score. Check that it is the right file.");
        CheckIds(path, results);
        tables.Load(scenes, everyCapture: false);
        Submission.CheckFrame(path, results);
        if (!scenes.Any(scene => scene.KeyFrames.Exists(frame => frame.Labels.Exists(frame.IsEvaluated))))
            throw new InputException(tables.Folder, "these scenes have no labels. Only nuScenes' server scores the test split.");

        if (scenes.Sum(scene => scene.KeyFrames.Count) - results.Count is > 0 and var absent)
            options.Warn?.Invoke($"{path} lacks {absent} samples of its scenes. They count as empty; the official kit would refuse it.");
        if (results.Values.Max(boxes => boxes.Length) is > Submission.MostInSample and var most)
            options.Warn?.Invoke($"{path} has {most} boxes in one sample. The official kit refuses over {Submission.MostInSample}.");
        return scenes.DistinctBy(scene => scene.Name).ToDictionary(scene => scene.Name, scene => Prepare(scene, results));
    }

    /// <summary>A loaded scene with its results, as the benchmark matches it.</summary>
    public static ScoredScene Prepare(Scene scene, IReadOnlyDictionary<KeyFrame, SubmittedBox[]> results) => new(
        scene.KeyFrames.ConvertAll(frame => new ScoredFrame(
            frame.Microseconds,
            [
                .. frame.Labels.Where(frame.IsEvaluated)
                    .Select(one => new ScoredBox(one.Instance, one.Class!, one.Box.Pose.X, one.Box.Pose.Y)),
            ],
            [
                .. results.GetValueOrDefault(frame, []).Where(one => frame.IsEvaluated(one.Class, one.Box))
                    .Select(one => new ScoredBox(one.Id, one.Class, one.Box.Pose.X, one.Box.Pose.Y, one.Score)),
            ])));

    private static void CheckIds(string path, Dictionary<KeyFrame, SubmittedBox[]> results)
    {
        foreach (var (frame, boxes) in results)
        {
            if (boxes.CountBy(box => (box.Id, box.Class)).FirstOrDefault(same => same.Value > 1).Key is ({ } id, var name))
            {
                throw new InputException(
                    path, $"results.{frame.Token}", $"the {name} {PlainText.Quote(id)} is there twice. Give each track its own id.");
            }
        }
    }
}
