using System.Reflection.Metadata;
using System.Reflection.Metadata.Ecma335;
using System.Reflection.PortableExecutable;
using System.Security.Cryptography;
using Fitting.Datasets.Reading;
using Fitting.Results;

namespace Fitting.Cli.Configuration;

/// <summary>
/// The files that make up a plug-in: its assembly, and the libraries beside it that it refers to, directly or through
/// each other. They are found from the metadata, so no code is run.
/// </summary>
internal static class PluginFiles
{
    public const string Assembly = "assembly";
    public const string Dependency = "dependency";

    /// <summary>The assembly first, then its dependencies by name.</summary>
    /// <param name="name">The assembly as the user wrote it.</param>
    public static List<InputRecord> Of(string path, string name)
    {
        string folder = Path.GetDirectoryName(Path.GetFullPath(path))!;
        string prefix = name[..(name.LastIndexOfAny(['/', '\\']) + 1)];
        SortedDictionary<string, string> hashes = new(StringComparer.Ordinal);
        string Visit(string file, string shown)
        {
            byte[] bytes = TextDecoder.ReadBytes(Path.Combine(folder, file), shown);
            hashes[file] = Convert.ToHexStringLower(SHA256.HashData(bytes));
            foreach (string library in LibrariesOf(bytes).Where(library => LiesBeside(folder, library)))
            {
                if (!hashes.ContainsKey(library))
                {
                    Visit(library, prefix + library);
                }
            }

            return hashes[file];
        }

        string main = Path.GetFileName(path);
        var assembly = new InputRecord(Assembly, name, Visit(main, name));
        return
        [
            assembly,
            .. hashes
                .Where(file => file.Key != main)
                .Select(file => new InputRecord(Dependency, prefix + file.Key, file.Value)),
        ];
    }

    public static bool IsPart(InputRecord input) => input.Kind is Assembly or Dependency;

    /// <summary>Whether a library comes from the plug-in's folder. solfit's own are shared, or its Model would be another type.</summary>
    public static bool LiesBeside(string folder, string file) =>
        file == Path.GetFileName(file)
        && File.Exists(Path.Combine(folder, file))
        && !File.Exists(Path.Combine(AppContext.BaseDirectory, file));

    // The names that the files of its assemblies and native libraries may have; none for a file that is no assembly.
    private static List<string> LibrariesOf(byte[] bytes)
    {
        try
        {
            using var image = new PEReader(new MemoryStream(bytes));
            if (!image.HasMetadata)
            {
                return [];
            }

            MetadataReader metadata = image.GetMetadataReader();
            var managed = metadata.AssemblyReferences.Select(handle =>
                metadata.GetString(metadata.GetAssemblyReference(handle).Name) + ".dll"
            );
            var native = Enumerable
                .Range(1, metadata.GetTableRowCount(TableIndex.ModuleRef))
                .Select(row =>
                    metadata.GetString(metadata.GetModuleReference(MetadataTokens.ModuleReferenceHandle(row)).Name)
                );
            return [.. managed, .. native.SelectMany(NativeNames)];
        }
        catch (BadImageFormatException)
        {
            return [];
        }
    }

    public static IEnumerable<string> NativeNames(string library) =>
        [library, $"{library}.dll", $"{library}.so", $"lib{library}.so", $"{library}.dylib", $"lib{library}.dylib"];
}
