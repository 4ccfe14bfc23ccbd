using System.Text;
using static Fusim.OpenScenario.Tests.Say;

namespace Fusim.OpenScenario.Tests;

internal sealed class RefusalTests : SketchTests
{
    [TestCase("<GlobalAction><TrafficAction><TrafficSwarmAction/></TrafficAction></GlobalAction>", "TrafficAction")]
    [TestCase("<UserDefinedAction><CustomCommandAction type='x'/></UserDefinedAction>", "UserDefinedAction")]
    [TestCase("<PrivateAction><TrailerAction/></PrivateAction>", "TrailerAction")]
    [TestCase("<PrivateAction><TeleportAction><Position><GeoPosition/></Position></TeleportAction></PrivateAction>", "GeoPosition")]
    public void What_is_not_played_is_refused_by_element_file_and_line_even_if_it_would_never_start(string action, string element)
    {
        Sketch.Events = Event(action, At(99));
        var error = Sketch.Refusal();

        Assert.That(error.File, Does.EndWith("scenario.xosc"));
        Assert.That(Sketch.Text.Split('\n')[(int)error.Line! - 1], Does.Contain($"<{element}"));
        Assert.That(error.Problem, Does.StartWith($"<{element}>").And.Contain("esmini").And.Contain("fusim import osi"));
    }

    [TestCase("laneId='-2'", "laneId='-2' ofset='1'", "Did you mean 'offset'?")]
    [TestCase("SpeedActionTarget>", "SpeedActionTraget>", "Did you mean <SpeedActionTarget>?")]
    [TestCase("s='150'", "s='150,5'", "decimal point")]
    [TestCase("s='150'", "s='NaN'", "Give a number")]
    [TestCase("s='150'", "s='1500'", "Give from 0 to 1000")]
    [TestCase("s='150'", "s='$Start'", "no parameter 'Start'")]
    [TestCase("roadId='1'", "roadId='7'", "there is no road '7'")]
    [TestCase("dynamicsShape='step'", "dynamicsShape='stepp'", "Did you mean 'step'?")]
    [TestCase("<EntityRef entityRef=\"Other\"/>", "<EntityRef entityRef='Othr'/>", "Did you mean 'Other'?")]
    [TestCase("<Init>", "<Init><Actions/>", "takes only one")]
    [TestCase("road.xodr", "gone.xodr", "there is no file 'gone.xodr'")]
    [TestCase("revMinor=\"3\"", "revMinor='9'", "OpenSCENARIO 1.9")]
    [TestCase("</Story>", "", "not well-formed")]
    public void A_slip_is_named_with_its_line(string from, string to, string problem)
    {
        string path = Sketch.Write();
        File.WriteAllText(path, Sketch.Text.Replace(from, to, StringComparison.Ordinal));

        Assert.That(
            () => OpenScenarioFile.Open(path).Play(),
            Throws.TypeOf<InputException>().With.Message.Contains("scenario.xosc, line ").And.Message.Contains(problem));
    }

    [Test]
    public void A_document_type_is_never_read()
    {
        string outside = Sketch.Folder.Write("outside.txt", "words");
        string path = Sketch.Folder.Write(
            "dtd.xosc", $"<!DOCTYPE OpenSCENARIO [<!ENTITY e SYSTEM '{new Uri(outside)}'>]><OpenSCENARIO>&e;</OpenSCENARIO>");

        Assert.That(() => OpenScenarioFile.Open(path), Throws.TypeOf<InputException>().With.Message.Contains("DOCTYPE"));
    }

    [Test]
    public void Nesting_has_a_limit()
    {
        string path = Sketch.Folder.Write("deep.xosc", "<OpenSCENARIO>" + string.Concat(Enumerable.Repeat("<a>", 100_000)));

        Assert.That(() => OpenScenarioFile.Open(path), Throws.TypeOf<InputException>().With.Message.Contains("64 deep"));
    }

    [Test]
    public void A_play_that_never_ends_is_refused_at_the_limit()
    {
        (Sketch.Other, Sketch.Stop) = (Teleport(World(0, 50)) + Speed(1), At(1e6));

        Assert.That(Sketch.Refusal().Message, Does.Contain("<StopTrigger>: it has not ended after 7,200 s"));
    }

    [Test]
    public void A_file_that_an_editor_saved_as_UTF_16_is_read_whatever_it_declares()
    {
        string path = Sketch.Write();
        File.WriteAllText(path, $"<?xml version='1.0' encoding='UTF-8'?>{Sketch.Text}", Encoding.Unicode);

        Assert.That(OpenScenarioFile.Open(path).Play().Duration, Is.EqualTo(10));
    }

    [TestCase("utf-8")]
    [TestCase("utf-16")]
    [TestCase("utf-16BE")]
    [TestCase("iso-8859-1")]
    [TestCase("windows-1252")]
    [TestCase("gb18030")]
    public void The_declared_encoding_is_read(string name)
    {
        var encoding = CodePagesEncodingProvider.Instance.GetEncoding(name) ?? Encoding.GetEncoding(name);
        string text = Sketch.Text.Replace("Other", "Fußgänger", StringComparison.Ordinal).ReplaceLineEndings("\r\n");
        File.WriteAllText(Sketch.Write(), $"<?xml version='1.0' encoding='{name}'?>{text}", encoding);

        Assert.That(OpenScenarioFile.Open(Sketch.Folder.PathTo("scenario.xosc")).Play().Targets[0].Id, Is.EqualTo("Fußgänger"));
    }
}
