package dev.bellows.cli.internal;

import dev.bellows.cli.internal.bench.BenchCommand;
import dev.bellows.cli.internal.bench.BenchReadCommand;
import dev.bellows.cli.internal.bench.SoakCommand;
import dev.bellows.cli.internal.client.CancelCommand;
import dev.bellows.cli.internal.client.DeleteCommand;
import dev.bellows.cli.internal.client.DoctorCommand;
import dev.bellows.cli.internal.client.FinishCommand;
import dev.bellows.cli.internal.client.ReportCommand;
import dev.bellows.cli.internal.client.ResultCommand;
import dev.bellows.cli.internal.client.StatusCommand;
import dev.bellows.cli.internal.client.StopCommand;
import dev.bellows.cli.internal.client.SubmitCommand;
import dev.bellows.cli.internal.client.WatchCommand;
import dev.bellows.cli.internal.console.Durations;
import dev.bellows.cli.internal.local.CheckCommand;
import dev.bellows.cli.internal.local.ConvertCommand;
import dev.bellows.cli.internal.local.GenerateCommand;
import dev.bellows.cli.internal.local.LiftCommand;
import dev.bellows.cli.internal.local.PipeCommand;
import dev.bellows.cli.internal.local.ReduceCommand;
import dev.bellows.cli.internal.local.SolveCommand;
import dev.bellows.cli.internal.local.VerifyCommand;
import dev.bellows.cli.internal.run.RunCommand;
import dev.bellows.cli.internal.service.BridgeCommand;
import dev.bellows.cli.internal.service.IngestCommand;
import dev.bellows.cli.internal.service.MonitorCommand;
import dev.bellows.cli.internal.service.ReducerCommand;
import dev.bellows.cli.internal.service.UpCommand;
import dev.bellows.core.internal.io.Release;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.IVersionProvider;
import picocli.CommandLine.ScopeType;

/** Lists the commands, and sets up what they share. */
@Command(
    name = "bellows",
    description = "Shrinks and solves Maximum Weight Independent Set instances.",
    synopsisSubcommandLabel = "COMMAND",
    mixinStandardHelpOptions = true,
    versionProvider = RootCommand.Version.class,
    scope = ScopeType.INHERIT,
    sortOptions = false,
    abbreviateSynopsis = true,
    exitCodeListHeading = "%nExit codes:%n",
    exitCodeList = {"0:done", "1:failed, or not valid", "2:bad usage or bad input"})
public final class RootCommand {
  private static final int HELP_WIDTH = 100;
  private static final int HELP_OPTION_WIDTH = 32;

  static {
    // Picocli would search all jars for Groovy, and load converters for types that no flag has.
    System.setProperty("picocli.disable.closures", "true");
    System.setProperty("picocli.converters.excludes", "java.sql.*,java.time.*");
  }

  private RootCommand() {}

  private static Map<String, Class<?>> commands() {
    Map<String, Class<?>> commands = new LinkedHashMap<>();
    commands.put("run", RunCommand.class);
    commands.put("solve", SolveCommand.class);
    commands.put("reduce", ReduceCommand.class);
    commands.put("lift", LiftCommand.class);
    commands.put("verify", VerifyCommand.class);
    commands.put("check", CheckCommand.class);
    commands.put("convert", ConvertCommand.class);
    commands.put("generate", GenerateCommand.class);
    commands.put("bench", BenchCommand.class);
    commands.put("bench-read", BenchReadCommand.class);
    commands.put("up", UpCommand.class);
    commands.put("ingest", IngestCommand.class);
    commands.put("reducer", ReducerCommand.class);
    commands.put("bridge", BridgeCommand.class);
    commands.put("monitor", MonitorCommand.class);
    commands.put("submit", SubmitCommand.class);
    commands.put("status", StatusCommand.class);
    commands.put("watch", WatchCommand.class);
    commands.put("result", ResultCommand.class);
    commands.put("report", ReportCommand.class);
    commands.put("finish", FinishCommand.class);
    commands.put("stop", StopCommand.class);
    commands.put("cancel", CancelCommand.class);
    commands.put("delete", DeleteCommand.class);
    commands.put("doctor", DoctorCommand.class);
    commands.put("soak", SoakCommand.class);
    commands.put("pipe", PipeCommand.class);
    commands.put("completion", CompletionCommand.class);
    return commands;
  }

  /** Returns a command line that is ready to execute {@code args}. */
  public static CommandLine commandLine(String... args) {
    CommandLine root = new CommandLine(new RootCommand());
    Map<String, Class<?>> commands = commands();
    // Inspecting a command loads what it uses, Kafka included, so the others are left alone.
    if (args.length > 0 && commands.containsKey(args[0])) {
      root.addSubcommand(args[0], commands.get(args[0]));
    } else {
      commands.forEach(root::addSubcommand);
    }
    // No lambdas here: one for an interface of picocli would keep picocli out of the class archive.
    Failures failures = new Failures();
    return root.registerConverter(Duration.class, new DurationConverter())
        .setCaseInsensitiveEnumValuesAllowed(true)
        .setExpandAtFiles(false)
        .setUsageHelpWidth(HELP_WIDTH)
        .setUsageHelpLongOptionsMaxWidth(HELP_OPTION_WIDTH)
        .setExecutionStrategy(failures)
        .setParameterExceptionHandler(failures)
        .setExecutionExceptionHandler(failures);
  }

  private static final class DurationConverter implements ITypeConverter<Duration> {
    @Override
    public Duration convert(String text) {
      return Durations.parse(text);
    }
  }

  static final class Version implements IVersionProvider {

    @Override
    public String[] getVersion() {
      return new String[] {"bellows " + Release.VERSION};
    }
  }
}
