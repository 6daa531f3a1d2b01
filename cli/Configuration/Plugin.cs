using System.Reflection;
using System.Runtime.InteropServices;
using System.Runtime.Loader;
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
    public static (Model Model, IReadOnlyList<InputRecord> Files) Load(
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
                            ? (model, PluginFiles.Of(path, name))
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

    // From memory, so that the file can be built again while solfit watches.
    protected override Assembly? Load(AssemblyName assemblyName)
    {
        string file = assemblyName.Name + ".dll";
        return PluginFiles.LiesBeside(folder, file)
            ? LoadFromStream(new MemoryStream(TextDecoder.ReadBytes(Path.Combine(folder, file), file)))
            : null;
    }

    protected override nint LoadUnmanagedDll(string unmanagedDllName) =>
        PluginFiles
            .NativeNames(unmanagedDllName)
            .Where(file => PluginFiles.LiesBeside(folder, file))
            .Select(file => NativeLibrary.TryLoad(Path.Combine(folder, file), out nint handle) ? handle : 0)
            .FirstOrDefault(handle => handle != 0);
}
