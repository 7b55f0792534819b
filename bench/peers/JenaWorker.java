import java.io.BufferedOutputStream;
import java.io.BufferedReader;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.jena.graph.Graph;
import org.apache.jena.graph.GraphMemFactory;
import org.apache.jena.riot.RDFParser;
import org.apache.jena.riot.resultset.ResultSetLang;
import org.apache.jena.sparql.exec.QueryExec;
import org.apache.jena.sparql.resultset.ResultsWriter;
import org.apache.jena.sys.JenaSystem;

/** Serves `load` and `query` as worker.c does, on Jena's default in-memory graph. */
public final class JenaWorker {
  private static Graph graph;

  private static long load(String path) {
    graph = GraphMemFactory.createDefaultGraph();
    System.gc();
    long started = System.nanoTime();
    RDFParser.source(Path.of(path)).parse(graph);
    return System.nanoTime() - started;
  }

  private static long query(String path, String out) throws IOException {
    String text = Files.readString(Path.of(path));
    long started = System.nanoTime();
    try (QueryExec execution = QueryExec.graph(graph).query(text).build();
        OutputStream file = new BufferedOutputStream(new FileOutputStream(out), 1 << 16)) {
      ResultsWriter.create().lang(ResultSetLang.RS_TSV).write(file, execution.select());
    }
    return System.nanoTime() - started;
  }

  public static void main(String[] arguments) throws IOException {
    JenaSystem.init();
    System.out.println("ok 0");
    BufferedReader requests = new BufferedReader(new InputStreamReader(System.in));
    for (String line; (line = requests.readLine()) != null; ) {
      String[] words = line.split("\t");
      try {
        long nanoseconds = words[0].equals("load") ? load(words[1]) : query(words[1], words[2]);
        System.out.println("ok " + nanoseconds / 1e6);
      } catch (IOException | RuntimeException | VirtualMachineError error) {
        System.out.println("error " + error.toString().replaceAll("\\s+", " "));
      }
    }
  }
}
