import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.streaming.Trigger;

/** Runs the jobs that its arguments name, under the address that comes first. */
public class SparkJobs {
  public static void main(String[] arguments) throws Exception {
    SparkSession spark =
        SparkSession.builder()
            .master("local[2]")
            .config("spark.ui.enabled", "false")
            .config("spark.sql.shuffle.partitions", "2")
            .config("spark.log.level", "WARN")
            .config("spark.hadoop.fs.AbstractFileSystem.mayfly.impl", "io.mayfly.hadoop.MayflyFs")
            .getOrCreate();
    String root = arguments[0];
    for (String job : List.of(arguments).subList(1, arguments.length)) {
      if (job.equals("stream")) {
        keepFirstSightings(spark, root);
      } else {
        writeAndRead(spark, job, root + "/" + job);
      }
    }
    spark.stop();
  }

  /** Prints each partition's count and sum, then the count of one that is found by its value. */
  private static void writeAndRead(SparkSession spark, String format, String path) {
    spark
        .range(0, 40_000, 1, 2)
        .selectExpr("id", "elt(int(id % 4) + 1, 'a b', '100%', '12:30', 'Ωμέγα 数') as label")
        .write()
        .format(format)
        .partitionBy("label")
        .save(path);
    Dataset<Row> table = spark.read().format(format).load(path);
    table.createOrReplaceTempView("t");
    for (Row row :
        spark.sql("select label, count(id), sum(id) from t group by label").collectAsList()) {
      System.out.println(format + " " + row.mkString("|"));
    }
    System.out.println(format + " pruned " + table.where("label = '12:30' and id < 100").count());
  }

  /** Copies each line that no earlier run has seen, which only the checkpoint's state can tell. */
  private static void keepFirstSightings(SparkSession spark, String root) throws Exception {
    spark
        .readStream()
        .text(root + "/lines")
        .dropDuplicates()
        .writeStream()
        .format("text")
        .option("checkpointLocation", root + "/checkpoint")
        .trigger(Trigger.AvailableNow())
        .start(root + "/distinct")
        .awaitTermination();
  }
}
