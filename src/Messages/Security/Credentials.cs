using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace ExperimentGrid.Messages.Security;

/// <summary>One experiment's certificate authority, and the certificate with which its nodes know each other.</summary>
internal sealed class Credentials
{
    private const string ServerAuthentication = "1.3.6.1.5.5.7.3.1";
    private const string ClientAuthentication = "1.3.6.1.5.5.7.3.2";

    public Credentials(string authorityPem, string certificatePem, string keyPem)
    {
        AuthorityPem = authorityPem;
        CertificatePem = certificatePem;
        KeyPem = keyPem;
        Authority = X509Certificate2.CreateFromPem(authorityPem);
        Certificate = ForTls(X509Certificate2.CreateFromPem(certificatePem, keyPem));
    }

    public string AuthorityPem { get; }

    public string CertificatePem { get; }

    public string KeyPem { get; }

    public X509Certificate2 Authority { get; }

    public X509Certificate2 Certificate { get; }

    /// <summary>The authority's key is thrown away, so no further certificate can ever be issued.</summary>
    public static Credentials Create()
    {
        // A day's grace, because the clocks of lab machines differ.
        var from = DateTimeOffset.UtcNow.AddDays(-1);
        var until = DateTimeOffset.UtcNow.AddYears(20);
        using var authorityKey = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        using var authority = Request(
                $"CN=ExperimentGrid {Guid.NewGuid():N}",
                authorityKey,
                new X509BasicConstraintsExtension(true, true, 0, critical: true),
                new X509KeyUsageExtension(X509KeyUsageFlags.KeyCertSign, critical: true)
            )
            .CreateSelfSigned(from, until);

        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        using var certificate = Request(
                "CN=expgrid",
                key,
                new X509BasicConstraintsExtension(false, false, 0, critical: true),
                new X509KeyUsageExtension(X509KeyUsageFlags.DigitalSignature, critical: true),
                new X509EnhancedKeyUsageExtension([new(ServerAuthentication), new(ClientAuthentication)], false)
            )
            .Create(authority, from, until, RandomNumberGenerator.GetBytes(16));
        return new(
            authority.ExportCertificatePem(),
            certificate.ExportCertificatePem(),
            key.ExportPkcs8PrivateKeyPem()
        );
    }

    /// <summary>Only this experiment's authority counts: not the machine's own roots, nor host names.</summary>
    public bool Trusts(X509Certificate2? peer)
    {
        if (peer is null)
            return false;
        using var chain = new X509Chain();
        chain.ChainPolicy.TrustMode = X509ChainTrustMode.CustomRootTrust;
        chain.ChainPolicy.CustomTrustStore.Add(Authority);
        chain.ChainPolicy.RevocationMode = X509RevocationMode.NoCheck;
        chain.ChainPolicy.DisableCertificateDownloads = true;
        return chain.Build(peer);
    }

    // Windows cannot use a key for TLS until it has been through PKCS #12, which is slow on purpose.
    private static X509Certificate2 ForTls(X509Certificate2 certificate)
    {
        if (OperatingSystem.IsLinux())
            return certificate;
        using (certificate)
            return X509CertificateLoader.LoadPkcs12(certificate.Export(X509ContentType.Pkcs12), null);
    }

    private static CertificateRequest Request(string subject, ECDsa key, params X509Extension[] extensions)
    {
        var request = new CertificateRequest(subject, key, HashAlgorithmName.SHA256);
        Array.ForEach(extensions, request.CertificateExtensions.Add);
        return request;
    }
}
