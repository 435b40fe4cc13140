package flushcheck;

import static java.nio.charset.StandardCharsets.UTF_8;

import flushcheck.protocol.Reply;
import flushcheck.protocol.Request;
import flushcheck.protocol.WorkerFault;
import java.io.BufferedReader;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.util.logging.LogManager;

/** Answers each line of stdin with one line on stdout. The one argument names the provider. */
public final class Main {
  private Main() {}

  public static void main(String[] args) throws IOException {
    Writer replies = new OutputStreamWriter(new FileOutputStream(FileDescriptor.out), UTF_8);
    System.setOut(System.err);
    // Providers log each refused statement, which would bury the reason for a real fault.
    LogManager.getLogManager().reset();

    Worker worker = new Worker(args[0], args[1]);
    BufferedReader requests = new BufferedReader(new InputStreamReader(System.in, UTF_8));
    for (String line = requests.readLine(); line != null; line = requests.readLine()) {
      Reply reply = answer(worker, line);
      if (reply == null) {
        break;
      }
      replies.write(Request.JSON.toJson(reply) + "\n");
      replies.flush();
    }
    // A thread that a provider started must not keep the process alive.
    System.exit(0);
  }

  /** Returns null for `stop`. */
  private static Reply answer(Worker worker, String line) {
    try {
      Request request = Request.JSON.fromJson(line, Request.class);
      return switch (request.command()) {
        case "start" -> worker.start(request);
        case "map" -> worker.map(request.source());
        case "play" -> worker.play(request.first(), request.steps());
        case "stop" -> null;
        default -> throw new WorkerFault("Unknown command \"" + request.command() + "\"");
      };
    } catch (WorkerFault fault) {
      return new Reply.Fault("error", fault.getMessage());
    } catch (Exception | Error unexpected) {
      unexpected.printStackTrace();
      return new Reply.Fault("error", unexpected.toString());
    }
  }
}
