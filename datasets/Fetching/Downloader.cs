using System.Net;
using System.Security.Authentication;

namespace Fitting.Datasets.Fetching;

/// <summary>Gets one file over HTTP, asks a busy server again, and puts each failure into words.</summary>
/// <param name="timeout">How long one attempt may take, and how long the pauses between attempts may take together.</param>
/// <param name="pause">Waits between attempts.</param>
internal sealed class Downloader(TimeSpan timeout, Func<TimeSpan, CancellationToken, Task> pause)
{
    private const int MostAttempts = 4;

    private const string Remedy =
        "The database is unchanged. Try again, or download the file yourself and use --from DIR.";

    private const string CertificateRemedy =
        "The database is unchanged. If your network inspects HTTPS, have its root certificate installed on this "
        + "computer; also check the clock. Or download the file yourself and use --from DIR.";

    /// <exception cref="InputException">The file could not be had.</exception>
    public async Task<byte[]> GetAsync(string address, CancellationToken cancellation)
    {
        using var client = new HttpClient(new SocketsHttpHandler { UseProxy = !new Uri(address).IsLoopback })
        {
            Timeout = timeout,
            MaxResponseContentBufferSize = Limits.FileBytes,
        };
        TimeSpan waited = TimeSpan.Zero;
        for (int attempt = 1; ; attempt++)
        {
            using HttpResponseMessage response = await RequestAsync(client, address, cancellation)
                .ConfigureAwait(false);
            if (response.IsSuccessStatusCode)
            {
                return await response.Content.ReadAsByteArrayAsync(cancellation).ConfigureAwait(false);
            }

            string answer = $"The server answered {(int)response.StatusCode} {response.ReasonPhrase}";
            if (response.StatusCode is not (HttpStatusCode.TooManyRequests or HttpStatusCode.ServiceUnavailable))
            {
                throw new InputException(address, $"{answer}.", Remedy);
            }

            if (attempt == MostAttempts)
            {
                throw new InputException(address, $"{answer} to the last of {MostAttempts} attempts.", Remedy);
            }

            TimeSpan delay = RequestedDelay(response) ?? TimeSpan.FromSeconds(Math.Pow(2, attempt - 1));
            waited += delay;
            if (waited > timeout && timeout != Timeout.InfiniteTimeSpan)
            {
                throw new InputException(
                    address,
                    Invariant($"{answer}, and waiting {delay.TotalSeconds:F0} s for it would exceed ")
                        + Invariant($"the timeout of {timeout.TotalSeconds} s."),
                    Remedy
                );
            }

            await pause(delay, cancellation).ConfigureAwait(false);
        }
    }

    // Retry-After is a number of seconds or a date. A date is by the server's clock, which may differ from ours.
    private static TimeSpan? RequestedDelay(HttpResponseMessage response)
    {
        if (response.Headers.RetryAfter?.Date is not { } date)
        {
            return response.Headers.RetryAfter?.Delta;
        }

        DateTimeOffset now = response.Headers.Date ?? DateTimeOffset.UtcNow;
        return date > now ? date - now : TimeSpan.Zero;
    }

    private static InputException Explain(string address, HttpRequestException error)
    {
        // The outer messages only point to the inner ones.
        string cause = error.GetBaseException().Message.TrimEnd('.');
        if (error.HttpRequestError == HttpRequestError.SecureConnectionError)
        {
            bool isCertificate =
                error.InnerException is AuthenticationException
                && cause.Contains("certificate", StringComparison.OrdinalIgnoreCase);
            return isCertificate
                ? new(address, $"The server's certificate is not trusted. {cause}.", CertificateRemedy)
                : new(address, $"No secure connection could be made: {cause}.", Remedy);
        }

        bool isCut = error.HttpRequestError == HttpRequestError.ResponseEnded || error.InnerException is IOException;
        return isCut
            ? new(address, "The transfer was cut before the file was complete.", Remedy)
            : new(address, $"The download failed: {cause}.", Remedy);
    }

    private async Task<HttpResponseMessage> RequestAsync(
        HttpClient client,
        string address,
        CancellationToken cancellation
    )
    {
        try
        {
            return await client.GetAsync(new Uri(address), cancellation).ConfigureAwait(false);
        }
        catch (TaskCanceledException) when (!cancellation.IsCancellationRequested)
        {
            throw new InputException(
                address,
                Invariant($"The download timed out after {timeout.TotalSeconds} s."),
                Remedy
            );
        }
        catch (HttpRequestException error)
        {
            throw Explain(address, error);
        }
    }
}
