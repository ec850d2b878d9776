import org.jsoup.Jsoup;
import org.jsoup.nodes.Document;
import org.jsoup.safety.Safelist;

/** jsoup parses a page, searches it, cleans it and prints it. */
public class Html {
    static final String[] QUERIES = {"div > p.c1", "li:nth-child(2n)", "tr:has(b)", "a[href*=ch]", "p:contains(ou)"};

    static String page() {
        StringBuilder page = new StringBuilder("<!doctype html><title>Tea &amp; caf&eacute;</title>");
        for (int section = 0; section < 12; section++) {
            page.append("<div id=s" + section + "><p class='c" + Work.random(3) + "'>" + Work.words(20));
            page.append(" <a href=\"/" + Work.word() + "\">" + Work.word() + "</a> &lt; <b>bold<i>both</b></i><ul>");
            for (int item = 0; item < 5; item++) page.append("<li>" + Work.words(3));
            page.append("</ul><table><tr><td>" + Work.word() + "<td><b>" + section + "</b></table></div>");
        }
        return page.toString();
    }

    public static void main(String[] args) throws Exception {
        Work.repeat(args, () -> {
            String page = page();
            Document document = Jsoup.parse(page);
            for (String query : QUERIES) Work.check(document.select(query).text());
            Work.check(document.outerHtml());
            Work.check(Jsoup.clean(page, Safelist.simpleText()));
        });
    }
}
