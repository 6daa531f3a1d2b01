using System.Reflection;
using System.Runtime.Loader;
using System.Security.Cryptography;
using Fitting.Datasets.Reading;
using Fitting.Modelling;
using Fitting.Results;

namespace Fitting.Cli.Configuration;

/// <summary>
/// Loads a user's model from an assembly. That runs the user's code, so it happens only for a path that the user has
/// named.
/// </summary>
internal sealed class Plugin(string folder) : AssemblyLoadContext
{
    public static (Model Model, InputRecord Assembly) Load(
        string path,
        string name,
        string id,
        IReadOnlyDictionary<string, string> options
    )
    {
        byte[] bytes = TextDecoder.ReadBytes(path, name);
        Type[] types;
        try
        {
            types = new Plugin(Path.GetDirectoryName(Path.GetFullPath(path))!)
                .LoadFromStream(new MemoryStream(bytes))
                .GetExportedTypes();
        }
        catch (Exception error) when (error is BadImageFormatException or IOException or TypeLoadException)
        {
            throw new InputException(
                name,
                $"This is not an assembly that solfit can load: {error.Message}",
                "Build it for net10.0 against this version of the Fitting package."
            );
        }

        List<string> found = [];
        Exception? thrown = null;
        foreach (
            Type type in types.Where(type =>
                type.IsSubclassOf(typeof(Model)) && !type.IsAbstract && !type.ContainsGenericParameters
            )
        )
        {
            ConstructorInfo? configurable = type.GetConstructor([typeof(IReadOnlyDictionary<string, string>)]);
            try
            {
                if ((configurable?.Invoke([options]) ?? type.GetConstructor([])?.Invoke([])) is Model model)
                {
                    found.Add(model.Info.Id);
                    if (model.Info.Id == id)
                    {
                        return configurable is not null || options.Count == 0
                            ? (model, new("assembly", name, Convert.ToHexStringLower(SHA256.HashData(bytes))))
                            : throw new InputException(
                                null,
                                $"Model '{id}' has no setting '{options.Keys.First()}'.",
                                "Remove it, or give the model a constructor that takes the settings."
                            );
                    }
                }
            }
            catch (Exception error) when (error is not InputException)
            {
                // Another model in the same assembly may be the one that is wanted.
                thrown = error;
            }
        }

        throw thrown
            ?? new InputException(
                name,
                $"The assembly has no model '{Names.Shorten(id)}'.",
                "A model is a public class with a public constructor that derives from Model. "
                    + $"{Names.Suggest(id, found)}"
            );
    }

    // solfit's own libraries are shared, or the plug-in's Model would be another type; its other dependencies lie
    // beside it.
    protected override Assembly? Load(AssemblyName assemblyName)
    {
        string beside = Path.Combine(folder, assemblyName.Name + ".dll");
        return File.Exists(beside) && !File.Exists(Path.Combine(AppContext.BaseDirectory, assemblyName.Name + ".dll"))
            ? LoadFromAssemblyPath(beside)
            : null;
    }
}
