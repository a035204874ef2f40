using System.CommandLine;
using System.Globalization;
using System.Numerics;
using Solvers.Core;

namespace Solvers.Cli;

/// <summary>An optional number. The parser's own conversion would read 1,5 as 15, and name .NET types in its errors.</summary>
internal sealed class NumberOption<T> : Option<T?>
    where T : struct, INumber<T>
{
    public NumberOption(string name, string value, string description)
        : base(name)
    {
        (HelpName, Description) = (value, description);
        CustomParser = result =>
        {
            var text = result.Tokens[^1].Value;
            if (T.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) && T.IsFinite(number))
                return number;
            result.AddError(
                $"{name}: is {Wording.Quote(text)}, "
                    + $"but must be {(typeof(T) == typeof(double) ? "a number, such as 4 or 2.5" : "a whole number")}.");
            return null;
        };
    }
}
