import java.io.ByteArrayInputStream;
import org.jsoup.Jsoup;
import org.jsoup.nodes.*;
import org.jsoup.parser.Parser;
import org.jsoup.safety.Safelist;
import org.jsoup.select.Selector;

/** jsoup. */
public class Html {
    static final String PAGE = """
            <!doctype html><meta charset=utf-8><title>Tea &amp; caf&eacute;</title>
            <ul id=menu><li class="hot new">Sencha<li>Mate <b>strong<i>and</b> bitter</i><li class=hot>Chai 3</ul>
            <table><td>1<td>2<tr><td colspan=2>&#x1F375; &notin;</table>
            <p onclick="go()">See <a href="../prices?size=2">prices</a><script>if (a < b) go()</script>
            """;

    public static void main(String[] args) throws Exception {
        Document page = Jsoup.parse(new ByteArrayInputStream(PAGE.getBytes("UTF-8")), null, "");
        System.out.println(page.title() + "\n" + page);
        for (String query : new String[] {"#menu > li.hot", "li:nth-child(2n)", "li:matches(\\d$)", "tr:has([colspan])"}) {
            System.out.println(query + " " + page.select(query).eachText());
        }
        Element link = page.selectFirst("a[href]").addClass("seen").wrap("<em></em>");
        System.out.println(link.cssSelector() + " " + link.parent().clone().outerHtml());
        System.out.println(Jsoup.clean(PAGE, Safelist.simpleText()));
        page.outputSettings().charset("US-ASCII").escapeMode(Entities.EscapeMode.extended);
        System.out.println(page.select("td").last());
        System.out.println(Jsoup.parse("<a X='1'><![CDATA[<raw>]]><b/></a>", "", Parser.xmlParser()));
        try {
            page.select("li:unknown");
        } catch (Selector.SelectorParseException e) {
            System.out.println(e.getMessage());
        }
    }
}
