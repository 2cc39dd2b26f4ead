using System.Security.Cryptography.X509Certificates;

namespace Biosweep.Silo.Clustered;

internal static class PemFiles
{
    /// <summary>Every certificate in the file.</summary>
    public static X509Certificate2Collection ReadAll(string path)
    {
        var all = new X509Certificate2Collection();
        all.ImportFromPemFile(path);
        return all;
    }

    /// <summary>The file's first certificate, with its key.</summary>
    public static X509Certificate2 ReadPair(string certificate, string key)
    {
        using var pair = X509Certificate2.CreateFromPemFile(certificate, key);

        // Windows cannot shake hands with a key that came straight from PEM.
        return X509CertificateLoader.LoadPkcs12(pair.Export(X509ContentType.Pkcs12), password: null);
    }
}
