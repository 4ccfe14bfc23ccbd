using System.CommandLine;
using System.Globalization;
using Fusim.Cli.Frame;
using Fusim.Formats;
using Fusim.Formats.Kitti;

namespace Fusim.Cli.Commands;

internal sealed class ImportKittiCommand : ImportRecordingCommand
{
    private readonly Option<string[]> lidar, camera;
    private readonly Option<string?> calibration, poses, labels, imageSize;
    private readonly Option<int?> frames;
    private readonly Option<double> evenScore;

    public ImportKittiCommand()
        : base(
            "kitti",
            "Make a recording from the detections of a KITTI tracking sequence.",
            "fusim import kitti --lidar pointrcnn/0000.txt --calib calib/0000.txt --out out/0000",
            "fusim import kitti --lidar 3d.txt --camera 2d.txt --calib calib.txt --pose oxts.txt --labels label.txt --out out/0000",
            "fusim import kitti --lidar car3d.txt --camera car2d.txt --lidar ped3d.txt --camera ped2d.txt --calib calib.txt --out out/0000")
    {
        Option<T> File<T>(string name, string description, bool required = false) =>
            AddOption(new Option<T>(name) { Description = description, HelpName = "FILE", Required = required });

        lidar = File<string[]>(
            "--lidar", "3D boxes: frame,class,x1,y1,x2,y2,score,h,w,l,x,y,z,rotation_y,alpha. Repeatable.", required: true);
        camera = File<string[]>(
            "--camera", "2D boxes: frame,x1,y1,x2,y2,score. Repeatable; each has the class of the --lidar in its place.");
        calibration = File<string?>("--calib", "The sequence's calibration.", required: true);
        poses = File<string?>("--pose", "For each frame, a 3x4 camera-to-world matrix or an oxts row.");
        labels = File<string?>("--labels", "The sequence's labels, which become truth.csv.");
        frames = AddOption(new Option<int?>("--frames")
        {
            Description = "How many frames; up to the last in any file if absent.",
            HelpName = "N",
        });
        imageSize = AddOption(new Option<string?>("--image-size") { Description = "In pixels; 1242x375 if absent.", HelpName = "WxH" });
        evenScore = AddOption(SharedOptions.Number(
            "--even-score", "LOGIT", "The score at which a 3D box is as likely real as not; this suits PointRCNN.",
            KittiImport.UsualEvenScore, -50, 50));
    }

    protected override void Import(ParseResult args, Terminal terminal, ReadOptions options)
    {
        if (args.GetValue(frames) is < 1 or > KittiFrame.MostFrames)
            throw new InputException($"--frames {args.GetValue(frames)}", $"give a number from 1 to {KittiFrame.MostFrames}.");
        var import = new KittiImport(args.GetRequiredValue(lidar), args.GetRequiredValue(calibration)!)
        {
            Camera = args.GetValue(camera) ?? [],
            Poses = args.GetValue(poses),
            Labels = args.GetValue(labels),
            Frames = args.GetValue(frames),
            EvenScore = args.GetValue(evenScore),
        };
        if (args.GetValue(imageSize) is { } size)
            import = import with { ImageSize = ParseSize(size) };

        var sequence = import.Read(options);
        Write(args, terminal, sequence.Recording, sequence.Truth, import.Files, output => KittiCamera.Write(output, sequence));
    }

    private static (int, int) ParseSize(string text)
    {
        static int Pixels(string part) =>
            int.TryParse(part, CultureInfo.InvariantCulture, out int pixels) && pixels <= 100_000 ? pixels : 0;
        return Array.ConvertAll(text.Split('x', 'X'), Pixels) is [> 1 and var width, > 1 and var height]
            ? (width, height)
            : throw new InputException($"--image-size {text}", "give a width and a height in pixels, such as 1224x370.");
    }
}
