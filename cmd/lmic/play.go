package main

import (
	"fmt"
	"net"
	"os"
	"os/exec"
	"runtime"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"github.com/lmic-lang/lmic/internal/playground"
)

// usualPort is tried first, so that a link to the playground still works after a restart.
const usualPort = 8642

type playFlags struct {
	port           uint16
	noOpen         bool
	export, source string
}

func playCommand() *cobra.Command {
	var p playFlags
	cmd := &cobra.Command{
		Use:   "play",
		Short: "Open the playground in a browser, or export it as a static site",
		Long: `Serve the playground to this machine only: an editor with the examples, which checks and solves
models inside the browser. With --export, write it as files that any web server can host.

A release has the playground beside the command. Otherwise it is built on first use, which needs
Go and the source tree that lmic was installed from.`,
		Example: `  lmic play
  lmic play --export public/lmi`,
		Args:              cobra.NoArgs,
		ValidArgsFunction: cobra.NoFileCompletions,
		RunE:              func(cmd *cobra.Command, _ []string) error { return p.run(cmd) },
	}
	f := cmd.Flags()
	f.SortFlags = false
	f.Uint16Var(&p.port, "port", usualPort, "listen on this `PORT` of 127.0.0.1; 0 is any free one")
	f.BoolVar(&p.noOpen, "no-open", false, "do not open a browser")
	f.StringVar(&p.export, "export", "", "write the site into `DIR` instead of serving it")
	f.StringVar(&p.source, "source", "", "build the playground anew from the source tree in `DIR`")
	return cmd
}

func (p *playFlags) run(cmd *cobra.Command) error {
	given := cmd.Flags().Changed
	switch {
	case !given("export"):
		return p.serve(cmd)
	case p.export == "":
		return usageErrorf("--export needs a folder")
	case given("port"):
		return usageErrorf("--export serves nothing, so it takes no --port")
	}
	site, err := p.site(cmd)
	if err != nil {
		return err
	}
	if err := site.Export(p.export); err != nil {
		return err
	}
	return printText(cmd, "wrote the playground to "+p.export+"; any web server can host that folder\n")
}

func (p *playFlags) site(cmd *cobra.Command) (playground.Site, error) {
	finder, err := playground.NewFinder(func(news string) { cmd.PrintErrln(news) })
	if err != nil {
		return nil, err
	}
	if p.source != "" {
		return finder.BuildFrom(p.source)
	}
	return finder.Find()
}

func (p *playFlags) serve(cmd *cobra.Command) error {
	listener, err := p.listen(cmd)
	if err != nil {
		return err
	}
	defer listener.Close() //nolint:errcheck // Serve may have closed it
	site, err := p.site(cmd)
	if err != nil {
		return err
	}
	ctx, address := interruptible(cmd.Context()), "http://"+listener.Addr().String()+"/"
	if err := printText(cmd, "The playground is at "+address+" (Ctrl-C stops it)\n"); err != nil {
		return err
	}
	if !p.noOpen && term.IsTerminal(int(os.Stdout.Fd())) {
		go openBrowser(address)
	}
	return site.Serve(ctx, listener)
}

func (p *playFlags) listen(cmd *cobra.Command) (net.Listener, error) {
	listener, err := playground.Listen(p.port)
	if err != nil && !cmd.Flags().Changed("port") {
		listener, err = playground.Listen(0)
	}
	if err != nil {
		return nil, fmt.Errorf("%w\nhint: --port 0 takes any free port", err)
	}
	return listener, nil
}

func openBrowser(address string) {
	opener := exec.Command("xdg-open", address)
	switch runtime.GOOS {
	case "darwin":
		opener = exec.Command("open", address)
	case "windows":
		opener = exec.Command("rundll32", "url.dll,FileProtocolHandler", address)
	}
	_ = opener.Run() // the address is printed in any case
}
