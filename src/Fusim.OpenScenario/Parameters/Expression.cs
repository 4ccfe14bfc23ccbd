using Fusim.Formats.Text;

namespace Fusim.OpenScenario.Parameters;

/// <summary>
/// Evaluates what stands in <c>${...}</c> by recursive descent. Beyond the standard it knows <c>pi</c>, comparisons and the joining of
/// words with +, all of which published scenarios use.
/// </summary>
internal sealed class Expression(string text, Func<string, string> parameter, Element at)
{
    private static readonly (string Sign, Rule Rule)[] Comparisons =
    [
        ("==", Rule.EqualTo), ("!=", Rule.NotEqualTo), (">=", Rule.GreaterOrEqual), ("<=", Rule.LessOrEqual), (">", Rule.GreaterThan),
        ("<", Rule.LessThan),
    ];

    private int next, depth;

    public static string Evaluate(string text, Func<string, string> parameter, Element at)
    {
        var expression = new Expression(text, parameter, at);
        if (text.Length > Limits.TextLength)
            throw expression.Error("is too long. Split it over several parameters.");
        var value = expression.Or();
        if (expression.Peek() != '\0')
            throw expression.Unexpected();
        return value.Word ?? Values.Of(value.Number);
    }

    private Value Or()
    {
        var value = And();
        while (TakeWord("or"))
            value = Value.Of(Flag(value) | Flag(And()));
        return value;
    }

    private Value And()
    {
        var value = Not();
        while (TakeWord("and"))
            value = Value.Of(Flag(value) & Flag(Not()));
        return value;
    }

    private Value Not()
    {
        int negations = 0;
        while (TakeWord("not"))
            negations++;
        var value = Comparison();
        return negations == 0 ? value : Value.Of(Flag(value) == (negations % 2 == 0));
    }

    private Value Comparison()
    {
        var left = Sum();
        foreach (var (sign, rule) in Comparisons)
        {
            if (Take(sign))
                return Value.Of(rule.Holds(left.ToString(), Sum().ToString()));
        }

        return left;
    }

    private Value Sum()
    {
        var value = Product();
        while (true)
        {
            if (Take("-"))
                value = Checked(Number(value) - Number(Product()));
            else if (Take("+"))
                value = Add(value, Product());
            else
                return value;
        }
    }

    private Value Add(Value left, Value right)
    {
        if (left.Word is null && right.Word is null)
            return Checked(left.Number + right.Number);
        string joined = $"{left}{right}";
        return joined.Length <= Limits.TextLength ? new(0, joined) : throw Error("makes too long a text. Shorten it.");
    }

    private Value Product()
    {
        var value = Signed();
        while (true)
        {
            if (Take("*"))
                value = Checked(Number(value) * Number(Signed()));
            else if (Take("/"))
                value = Checked(Number(value) / Number(Signed()));
            else if (Take("%"))
                value = Checked(Number(value) % Number(Signed()));
            else
                return value;
        }
    }

    private Value Signed()
    {
        int negations = 0;
        while (Take("-"))
            negations++;
        var value = Atom();
        return negations == 0 ? value : new(negations % 2 == 0 ? Number(value) : 0 - Number(value));
    }

    private Value Atom()
    {
        if (Take("("))
            return Arguments() is [var only] ? only : throw Error("has a comma outside a function. Write numbers with a decimal point.");
        if (Take("$"))
            return Value.Parse(parameter(Word()));
        if (Peek() is '.' or (>= '0' and <= '9'))
            return Literal();
        string word = Word();
        if (Take("("))
            return Checked(Call(word, [.. Arguments().Select(Number)]));
        return word == "pi" ? new(Math.PI) : new(0, word);
    }

    private List<Value> Arguments()
    {
        if (++depth > Limits.Depth)
            throw Error($"has brackets more than {Limits.Depth} deep. Split it over several parameters.");
        List<Value> values = [Or()];
        while (Take(","))
            values.Add(Or());
        depth--;
        return Take(")") ? values : throw Unexpected();
    }

    private double Call(string name, double[] arguments) => (name, arguments) switch
    {
        ("round", [var x]) => Math.Round(x, MidpointRounding.AwayFromZero),
        ("floor", [var x]) => Math.Floor(x),
        ("ceil", [var x]) => Math.Ceiling(x),
        ("sqrt", [var x]) => Math.Sqrt(x),
        ("sin", [var x]) => Math.Sin(x),
        ("cos", [var x]) => Math.Cos(x),
        ("tan", [var x]) => Math.Tan(x),
        ("asin", [var x]) => Math.Asin(x),
        ("acos", [var x]) => Math.Acos(x),
        ("atan", [var x]) => Math.Atan(x),
        ("sign", [var x]) => Math.Sign(x),
        ("abs", [var x]) => Math.Abs(x),
        ("pow", [var x, var y]) => Math.Pow(x, y),
        ("max", [var x, var y]) => Math.Max(x, y),
        ("min", [var x, var y]) => Math.Min(x, y),
        _ => throw Error($"calls {PlainText.Quote(name)} with {arguments.Length} arguments, which is no function of the standard's."),
    };

    private Value Literal()
    {
        int start = next;
        while (next < text.Length
            && (text[next] is '.' or 'e' or 'E' or (>= '0' and <= '9') || (text[next] is '+' or '-' && text[next - 1] is 'e' or 'E')))
        {
            next++;
        }

        return new(at.ToNumber("a number in an expression", text[start..next]));
    }

    private string Word()
    {
        int start = next;
        while (next < text.Length && IsInWord(text[next]))
            next++;
        return next > start ? text[start..next] : throw Unexpected();
    }

    private static bool IsInWord(char c) => char.IsLetterOrDigit(c) || c == '_';

    private char Peek()
    {
        while (next < text.Length && char.IsWhiteSpace(text[next]))
            next++;
        return next < text.Length ? text[next] : '\0';
    }

    private bool Take(string token)
    {
        bool found = Peek() == token[0] && text.AsSpan(next).StartsWith(token, StringComparison.Ordinal);
        next += found ? token.Length : 0;
        return found;
    }

    private bool TakeWord(string word) =>
        Peek() == word[0] && !(next + word.Length < text.Length && IsInWord(text[next + word.Length])) && Take(word);

    private double Number(Value value) => value.Word is null
        ? value.Number
        : throw Error($"needs a number where it has {PlainText.Quote(value.Word)}. A parameter is written with a $ before its name.");

    private bool Flag(Value value) =>
        Values.ToFlag(value.ToString()) ?? throw Error($"needs true or false where it has {PlainText.Quote(value.ToString())}.");

    private Value Checked(double number) => double.IsFinite(number)
        ? new(number)
        : throw Error("has no finite value. Look for a division by zero, or a root or an arc cosine out of its range.");

    private InputException Unexpected() =>
        Error(
            next < text.Length ? $"cannot be read from {PlainText.Quote(text.AsSpan(next))} on. Mend it." : "ends too soon. Complete it.");

    private InputException Error(string problem) => at.Error($"the expression {PlainText.Quote(text)} {problem}");

    /// <summary>A number, unless it has a word.</summary>
    private readonly record struct Value(double Number, string? Word = null)
    {
        public static Value Of(bool flag) => new(0, flag ? "true" : "false");

        public static Value Parse(string text) => Element.TryNumber(text, out double number) ? new(number) : new(0, text);

        public override string ToString() => Word ?? Values.Of(Number);
    }
}
