package flushcheck.h2;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import org.h2.tools.Server;

/** Holds H2 databases in memory. Workers reach them over JDBC, and the harness over a bridge. */
public final class Main {
  private Main() {}

  /**
   * The one argument is the file that holds the password. It prints both ports when it is ready.
   */
  public static void main(String[] args) throws IOException, SQLException {
    String password = Files.readString(Path.of(args[0]));
    InetAddress loopback = InetAddress.getByName("127.0.0.1");
    System.setProperty("h2.bindAddress", loopback.getHostAddress());
    Server jdbc = Server.createTcpServer("-tcpPort", "0").start();
    try (ServerSocket bridge = new ServerSocket(0, 0, loopback)) {
      System.out.println("listening on " + jdbc.getPort() + " and " + bridge.getLocalPort());
      while (true) {
        new Thread(new Bridge(bridge.accept(), password)).start();
      }
    }
  }
}
