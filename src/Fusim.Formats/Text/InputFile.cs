using System.IO.Compression;

namespace Fusim.Formats.Text;

/// <summary>The bytes of an input file, unpacked if it is gzip. Every failure to read it is an <see cref="InputException"/>.</summary>
internal sealed class InputFile : Stream
{
    private readonly string path;
    private readonly FileStream file;
    private readonly GZipStream? unpacked;
    private long delivered;

    private InputFile(string path, FileStream file)
    {
        (this.path, this.file) = (path, file);
        if (file.CanSeek ? StartsAsGzip(file) : path.EndsWith(".gz", StringComparison.OrdinalIgnoreCase))
            unpacked = new GZipStream(file, CompressionMode.Decompress);
    }

    public override bool CanRead => true;

    public override bool CanSeek => false;

    public override bool CanWrite => false;

    public override long Length => throw new NotSupportedException();

    public override long Position
    {
        get => delivered;
        set => throw new NotSupportedException();
    }

    public static InputFile Open(string path)
    {
        if (Directory.Exists(path))
            throw new InputException(path, "this is a folder. Name a file in it.");
        try
        {
            return new InputFile(path, new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite));
        }
        catch (Exception error) when (error is FileNotFoundException or DirectoryNotFoundException or ArgumentException)
        {
            throw new InputException(path, "there is no such file. Check the path.");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException(path, $"the file cannot be opened. {error.Message}");
        }
    }

    public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public override int Read(Span<byte> buffer)
    {
        try
        {
            int count = unpacked?.Read(buffer) ?? file.Read(buffer);
            delivered += count;
            if (unpacked is not null && file.CanSeek && delivered > FileLimits.UnpackAllowance + (FileLimits.UnpackRatio * file.Position))
            {
                throw new InputException(
                    path, $"it unpacks to over {FileLimits.UnpackRatio} times its size, the limit. Unpack it yourself.");
            }

            return count;
        }
        catch (InvalidDataException)
        {
            throw new InputException(path, "the gzip data is damaged or cut off. Copy or pack the file again.");
        }
        catch (IOException error)
        {
            throw new InputException(path, $"the file cannot be read. {error.Message}");
        }
    }

    public override void Flush()
    {
    }

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    protected override void Dispose(bool disposing)
    {
        unpacked?.Dispose();
        file.Dispose();
        base.Dispose(disposing);
    }

    private static bool StartsAsGzip(FileStream file)
    {
        bool gzip = file.ReadByte() == 0x1f && file.ReadByte() == 0x8b;
        file.Position = 0;

        // Without this switch GZipStream takes a file that is cut off for a shorter one. It is read once, at the first unpacking.
        if (gzip)
            AppContext.SetSwitch("System.IO.Compression.UseStrictValidation", true);
        return gzip;
    }
}
