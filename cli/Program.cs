using System.Runtime.InteropServices;
using System.Text;
using Fitting.Cli;
using Fitting.Datasets.Database;

using StartupProfile? profile = StartupProfile.Start(StudyDatabase.DefaultHome, args);
Console.OutputEncoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
using var output = new StreamWriter(Console.OpenStandardOutput(), Console.OutputEncoding, 1 << 16)
{
    AutoFlush = !Console.IsOutputRedirected,
};
using var interruption = new CancellationTokenSource();

// The first signal asks for an orderly stop that keeps the best point; a second one ends the process.
void Interrupt(PosixSignalContext signal)
{
    signal.Cancel = !interruption.IsCancellationRequested;
    interruption.Cancel();
}

using var onInterrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Interrupt);
using var onTerminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Interrupt);
return App.Run(
    args,
    new Terminal(output, Console.Error, Environment.CurrentDirectory, StudyDatabase.DefaultHome)
    {
        OutputIsScreen = !Console.IsOutputRedirected,
        ScreenWidth = () => Console.IsOutputRedirected ? 0 : Console.WindowWidth,
        ErrorIsScreen = !Console.IsErrorRedirected,
        Cancellation = interruption.Token,
    }
);
