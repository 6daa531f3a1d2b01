using System.Xml;
using Fitting.Reports.Documents;
using Fitting.Reports.Typesetting;

namespace Fitting.Reports.Formats;

/// <summary>Mathematics as Word's own equations (Office Math Markup), which an author can edit.</summary>
internal sealed class WordMath(WordWriter word)
{
    public const string Namespace = "http://schemas.openxmlformats.org/officeDocument/2006/math";

    private readonly XmlWriter xml = word.Xml;

    /// <summary>One line of a display, within a paragraph.</summary>
    public void Display(MathNode line)
    {
        Start("oMathPara");
        Properties("oMathParaPr", ("jc", "left"));
        Start("oMath");

        // A sign without a left operand is an error to LibreOffice.
        Write(line is MathRow { Items: [Sign { IsInfix: true }, ..] } ? MathNode.Row(new Gap(), line) : line);
        xml.WriteEndElement();
        xml.WriteEndElement();
    }

    // Word spaces letters by itself, but not words.
    private static bool IsNeedlessGap(IReadOnlyList<MathNode> items, int i) =>
        items[i] is Gap { IsWide: false }
        && i > 0
        && i + 1 < items.Count
        && items[i - 1] is not Sign
        && !items[i - 1].IsWord
        && !items[i + 1].IsWord;

    private void Write(MathNode node)
    {
        switch (node)
        {
            case Variable variable:
                Run(variable.Text, isText: false);
                break;
            case Upright upright:
                Run(upright.Text, isText: true);
                break;
            case Digits digits:
                Run(digits.Text, isText: false);
                break;
            case Sign sign:
                Run(sign.Text, isText: !sign.IsInfix && sign.Text != "−");
                break;
            case Gap gap:
                Run(gap.IsWide ? "\u2003\u2003" : "\u200A", isText: true);
                break;
            case MathRow row:
                foreach (MathNode item in row.Items.Where((_, i) => !IsNeedlessGap(row.Items, i)))
                {
                    Write(item);
                }

                break;
            default:
                WriteBuilt(node);
                break;
        }
    }

    // What has parts of its own.
    private void WriteBuilt(MathNode node)
    {
        switch (node)
        {
            case Scripted scripted:
                Start(
                    scripted.Above is null ? "sSub"
                    : scripted.Below is null ? "sSup"
                    : "sSubSup"
                );
                Part("e", scripted.Base);
                Part("sub", scripted.Below);
                Part("sup", scripted.Above);
                break;
            case Fraction fraction:
                Start("f");
                Part("num", fraction.Numerator);
                Part("den", fraction.Denominator);
                break;
            case SquareRoot root:
                Start("rad");
                Properties("radPr", ("degHide", "1"));
                Part("deg", new MathRow([]));
                Part("e", root.Radicand);
                break;
            case Barred barred:
                Start("acc");
                Properties("accPr", ("chr", "\u0305"));
                Part("e", barred.Base);
                break;
            case Fenced fenced:
                Start("d");
                Properties("dPr", ("begChr", fenced.Open), ("endChr", fenced.Close));
                Part("e", fenced.Content);
                break;
            case Cases cases:
                Start("d");
                Properties("dPr", ("begChr", "{"), ("endChr", ""));
                WriteBranches(cases);
                break;
            default:
                throw new ArgumentException($"Unknown node {node.GetType()}.", nameof(node));
        }

        xml.WriteEndElement();
    }

    private void WriteBranches(Cases cases)
    {
        void Branch(MathNode value, MathNode condition)
        {
            Start("mr");
            Part("e", value);
            Part("e", condition);
            xml.WriteEndElement();
        }

        Start("e");
        Start("m");
        Branch(cases.Then, MathNode.Row(new Upright("if "), cases.Condition));
        Branch(cases.Otherwise, new Upright("otherwise"));
        xml.WriteEndElement();
        xml.WriteEndElement();
    }

    private void Run(string text, bool isText)
    {
        Start("r");
        if (isText)
        {
            Properties("rPr", ("nor", "1"));
        }

        word.Start("rPr");
        word.Leaf("rFonts", ("ascii", "Cambria Math"), ("hAnsi", "Cambria Math"));
        word.End();
        Start("t");
        xml.WriteAttributeString("xml", "space", null, "preserve");
        xml.WriteString(PlainText.OneLine(text));
        xml.WriteEndElement();
        xml.WriteEndElement();
    }

    private void Part(string name, MathNode? content)
    {
        if (content is not null)
        {
            Start(name);
            Write(content);
            xml.WriteEndElement();
        }
    }

    private void Properties(string name, params ReadOnlySpan<(string Name, string Value)> properties)
    {
        Start(name);
        foreach (var (property, value) in properties)
        {
            Start(property);
            xml.WriteAttributeString("m", "val", Namespace, value);
            xml.WriteEndElement();
        }

        xml.WriteEndElement();
    }

    private void Start(string name) => xml.WriteStartElement("m", name, Namespace);
}
